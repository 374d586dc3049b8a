package component

import (
	"regexp"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const maxFileTypes = 10

var (
	extensionPattern = regexp.MustCompile(`^\.[a-z0-9._+-]{1,32}$`)
	fileGroups       = map[string][]string{
		"image": {".png", ".gif", ".jpg", ".jpeg", ".jfif", ".webp", ".avif"},
		"video": {".mp4", ".mov", ".qt", ".webm"},
		"audio": {".mp3", ".m4a", ".wav", ".ogg", ".opus", ".flac"},
	}
)

// CheckFileTypes checks the filter of a file upload or an attachment option, and returns it in lower case.
func CheckFileTypes(check *fault.Check, path string, types []string) []string {
	check.Count(path, len(types), 0, maxFileTypes)
	types = shape.List(types, strings.ToLower)
	for i, name := range types {
		check.That(fileGroups[name] != nil || extensionPattern.MatchString(name), at(path, i),
			"Must be image, video, audio or an extension such as .pdf.")
	}
	return types
}

// AcceptsFile reports whether a file's name passes such a filter.
func AcceptsFile(types []string, filename string) bool {
	endsIn := func(extension string) bool { return strings.HasSuffix(strings.ToLower(filename), extension) }
	return len(types) == 0 || slices.ContainsFunc(types, func(name string) bool {
		return name[0] == '.' && endsIn(name) || slices.ContainsFunc(fileGroups[name], endsIn)
	})
}

// CheckChannelTypes checks the filter of a channel select or a channel option, and returns it without repeats.
func CheckChannelTypes(check *fault.Check, path string, types []models.ChannelType) []models.ChannelType {
	var kept []models.ChannelType
	for i, kind := range types {
		if kind < models.TextChannel || kind > models.MediaChannel {
			check.Add(at(path, i), fault.BadChoice, "There is no such channel type.")
		} else if !slices.Contains(kept, kind) {
			kept = append(kept, kind)
		}
	}
	return kept
}
