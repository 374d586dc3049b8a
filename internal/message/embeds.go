package message

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxEmbeds      = 10
	maxEmbedText   = 6000
	maxEmbedFields = 25
	maxEmbedName   = 256
	maxDescription = 4096
	maxFieldValue  = 1024
	maxFooter      = 2048
	maxURL         = 2048
	maxColor       = 0xFFFFFF
)

// checkEmbeds records what is wrong with a message's embeds, and returns them as they are stored.
func checkEmbeds(check *fault.Check, embeds []models.Embed) []models.Embed {
	if check.Count("embeds", len(embeds), 0, maxEmbeds); len(embeds) == 0 || len(embeds) > maxEmbeds {
		return nil
	}
	embeds = slices.Clone(embeds)
	k := embedChecker{Check: check}
	for i := range embeds {
		k.path = "embeds." + strconv.Itoa(i) + "."
		k.embed(&embeds[i])
	}
	if k.characters > maxEmbedText {
		check.Add("embeds", "MAX_EMBED_SIZE_EXCEEDED", "Embed size exceeds maximum size of %d", maxEmbedText)
	}
	return embeds
}

type embedChecker struct {
	*fault.Check
	path string
	// characters counts the text of all embeds so far.
	characters int
}

func (k *embedChecker) embed(e *models.Embed) {
	e.Type = "rich"
	k.text("title", &e.Title, maxEmbedName)
	k.text("description", &e.Description, maxDescription)
	k.text("author.name", &e.Author.Name, maxEmbedName)
	k.text("footer.text", &e.Footer.Text, maxFooter)
	k.link("url", e.URL, false)
	k.link("author.url", e.Author.URL, false)
	k.link("author.icon_url", e.Author.IconURL, true)
	k.link("footer.icon_url", e.Footer.IconURL, true)
	k.link("image.url", e.Image.URL, true)
	k.link("thumbnail.url", e.Thumbnail.URL, true)
	if e.Color != nil {
		k.Range(k.path+"color", *e.Color, 0, maxColor)
	}
	if e.Timestamp != "" {
		at, ok := shape.ParseTime(e.Timestamp)
		k.That(ok, k.path+"timestamp", "Must be an ISO 8601 time.")
		e.Timestamp = at.UTC().Format(time.RFC3339Nano)
	}
	k.Count(k.path+"fields", len(e.Fields), 0, maxEmbedFields)
	e.Fields = orNil(slices.Clone(e.Fields[:min(len(e.Fields), maxEmbedFields)]))
	for i := range e.Fields {
		field := "fields." + strconv.Itoa(i)
		k.text(field+".name", &e.Fields[i].Name, maxEmbedName)
		k.text(field+".value", &e.Fields[i].Value, maxFieldValue)
	}
	if reflect.DeepEqual(*e, models.Embed{Type: e.Type}) {
		k.Add(k.path+"description", fault.Required, "This field is required")
	}
}

// text trims a text, since the space around it does not count.
func (k *embedChecker) text(name string, text *string, most int) {
	*text = strings.TrimSpace(*text)
	k.characters += utf8.RuneCountInString(*text)
	k.Length(k.path+name, *text, 0, most)
}

func (k *embedChecker) link(name, address string, picture bool) {
	k.Length(k.path+name, address, 0, maxURL)
	if address == "" || picture && strings.HasPrefix(address, attachmentScheme) {
		return
	}
	// Only the scheme is held to a rule: real links often carry characters that a strict parser refuses.
	scheme, rest, _ := strings.Cut(address, "://")
	if rest == "" || !strings.EqualFold(scheme, "https") && !strings.EqualFold(scheme, "http") {
		k.Add(k.path+name, "URL_TYPE_INVALID_URL", "Not a well formed URL.")
	}
}

// Picture resolves the address of a picture in one of a message's embeds. If that names an attachment, it returns the
// file too, or "" when the message has no such file.
func Picture(m *models.Message, address, publicURL string) (string, *models.Attachment) {
	if !strings.HasPrefix(address, attachmentScheme) {
		return address, nil
	}
	if file := component.Attachment(models.ComponentMedia{URL: address}, m.Attachments); file != nil {
		return file.URL(publicURL), file
	}
	return "", nil
}
