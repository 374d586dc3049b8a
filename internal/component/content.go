package component

import (
	"cmp"
	"net/url"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxMediaURL     = 2048
	maxAltText      = 1024
	maxGalleryItems = 10

	attachmentScheme = "attachment://"
)

// content checks a component that only shows something.
func (k *checker) content(path string, in *models.Component) models.Component {
	switch in.Type {
	case models.TextDisplay:
		k.Length(path+".content", in.Content, 1, maxText)
		k.text += utf8.RuneCountInString(in.Content)
		return models.Component{Content: in.Content}
	case models.Thumbnail:
		k.Length(path+".description", in.Description, 0, maxAltText)
		return models.Component{Media: k.media(path+".media", in.Media), Description: in.Description, Spoiler: in.Spoiler}
	case models.MediaGallery:
		k.Count(path+".items", len(in.Items), 1, maxGalleryItems)
		for i, item := range in.Items {
			k.media(at(path+".items", i)+".media", &item.Media)
			k.Length(at(path+".items", i)+".description", item.Description, 0, maxAltText)
		}
		return models.Component{Items: in.Items}
	case models.FileComponent:
		return models.Component{File: k.file(path+".file", in.File), Spoiler: in.Spoiler}
	default:
		spacing := cmp.Or(in.Spacing, 1)
		k.Range(path+".spacing", spacing, 1, 2)
		return models.Component{Divider: cmp.Or(in.Divider, new(true)), Spacing: spacing}
	}
}

func (k *checker) media(path string, media *models.ComponentMedia) *models.ComponentMedia {
	media = cmp.Or(media, &models.ComponentMedia{})
	if strings.HasPrefix(media.URL, attachmentScheme) {
		k.Length(path+".url", media.URL, 1, maxMediaURL)
	} else {
		k.url(path+".url", media.URL, maxMediaURL, "http", "https")
	}
	return media
}

// file also takes an attachment's own address, which is what a bot sends when it edits a layout that it read back.
func (k *checker) file(field string, file *models.ComponentMedia) *models.ComponentMedia {
	file = k.media(field, file)
	if parsed, err := url.Parse(file.URL); err == nil && !strings.HasPrefix(file.URL, attachmentScheme) {
		return &models.ComponentMedia{URL: attachmentScheme + path.Base(parsed.Path)}
	}
	return file
}

func (k *checker) url(path, address string, longest int, schemes ...string) string {
	k.Length(path, address, 1, longest)
	if parsed, err := url.Parse(address); address != "" {
		if err != nil || parsed.Host == "" || !slices.Contains(schemes, parsed.Scheme) {
			k.Add(path, "URL_TYPE_INVALID_URL", "Must be a well formed URL whose scheme is one of %v.", schemes)
		}
	}
	return address
}

// CheckAttachments records each "attachment://" address in a checked layout that names none of the message's files.
func CheckAttachments(check *fault.Check, layout []models.Component, attachments []models.Attachment) {
	for c := range models.AllComponents(layout) {
		shown := []*models.ComponentMedia{c.Media, c.File}
		for i := range c.Items {
			shown = append(shown, &c.Items[i].Media)
		}
		for _, media := range shown {
			if media != nil && strings.HasPrefix(media.URL, attachmentScheme) && Attachment(*media, attachments) == nil {
				check.Add("components", "UNFURLED_MEDIA_ITEM_REFERENCED_ATTACHMENT_NOT_FOUND",
					"The message has no attachment for %s.", media.URL)
			}
		}
	}
}

// Attachment returns the attachment that media points at, or nil.
func Attachment(media models.ComponentMedia, attachments []models.Attachment) *models.Attachment {
	name, local := strings.CutPrefix(media.URL, attachmentScheme)
	if i := slices.IndexFunc(attachments, func(a models.Attachment) bool { return a.Filename == name }); local && i >= 0 {
		return &attachments[i]
	}
	return nil
}
