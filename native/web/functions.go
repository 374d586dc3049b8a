package web

import (
	"cmp"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"html/template"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rivo/uniseg"

	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
	"github.com/guildhall-chat/guildhall/native/web/markdown"
)

// functions returns what templates may call.
func (a *api) functions() template.FuncMap {
	return template.FuncMap{
		"include": a.include, "face": a.face, "picture": a.picture, "prose": prose, "object": object,
		"when": markdown.Time, "millis": time.UnixMilli, "size": fileSize, "count": count, "words": words,
		"permissions": listPermissions, "action": describeAction, "pair": pair,
		"hex":  func(color int) string { return fmt.Sprintf("#%06x", color) },
		"yes":  func(flag *bool) bool { return flag != nil && *flag },
		"text": func(raw json.RawMessage) string { text, _ := command.Scalar(raw); return text },
		"has":  slices.Contains[[]models.ID], "prefixed": strings.HasPrefix, "join": strings.Join,
		"list": func(items ...any) []any { return items },
	}
}

// prose renders text that belongs to no room.
func prose(text string) template.HTML { return markdown.Render(text, nil) }

// object returns a JSON object of alternating names and values.
func object(pairs ...any) (string, error) {
	fields := map[string]any{}
	for field := range slices.Chunk(pairs, 2) {
		fields[fmt.Sprint(field[0])] = field[1]
	}
	encoded, err := json.Marshal(fields)
	return string(encoded), err
}

// inContext gives a template an item together with what surrounds it.
type inContext struct{ Item, In any }

func pair(item, in any) inContext { return inContext{item, in} }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// words turns a name such as "human_verified" into text.
func words(name any) string { return strings.ReplaceAll(fmt.Sprint(name), "_", " ") }

func fileSize(size int64) string {
	switch {
	case size >= 1<<20:
		return fmt.Sprintf("%.1f MB", float64(size)/(1<<20))
	case size >= 1<<10:
		return fmt.Sprintf("%d kB", size>>10)
	}
	return count(int(size), "byte")
}

// discordPictures matches the addresses that Discord's libraries build for pictures that are kept here.
var discordPictures = regexp.MustCompile(`^https://cdn\.discordapp\.com/((?:embed/avatars|avatars|icons|emojis)/)`)

// picture returns the path of a file on this server, or "" for any other address.
func (a *api) picture(address string) string {
	address = discordPictures.ReplaceAllString(strings.TrimPrefix(address, a.Settings.PublicURL), "/discord/cdn/$1")
	if strings.HasPrefix(address, models.MediaPath) || strings.HasPrefix(address, "/discord/cdn/") {
		return address
	}
	return ""
}

// hues is how many colours the stylesheet has for a face with no picture.
const hues = 8

// face is an avatar: a picture, or else an initial on a colour.
type face struct {
	Picture, Initial string
	Hue              uint32
}

func (a *api) face(of any) (face, error) {
	var name, address string
	switch of := of.(type) {
	case *models.Account:
		name, address = of.DisplayName(), of.Avatar.URL("")
	case *models.Identity:
		name, address = of.Name, of.Avatar.URL("")
	case *models.Guild:
		name, address = of.Name, of.Icon.URL("")
	case *social.Agent:
		name, address = of.Name, of.AvatarURL
	case view.Author:
		name, address = of.DisplayName, *cmp.Or(of.AvatarURL, new(""))
	default:
		return face{}, fmt.Errorf("a %T has no face", of)
	}
	initial, _, _, _ := uniseg.FirstGraphemeClusterInString(name, -1)
	return face{a.picture(address), strings.ToUpper(initial), crc32.ChecksumIEEE([]byte(name)) % hues}, nil
}
