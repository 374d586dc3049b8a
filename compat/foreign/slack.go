// Package foreign turns what Slack's senders and GitHub post to a webhook into messages.
package foreign

import (
	"cmp"
	"encoding/json"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/webhook"
	"github.com/guildhall-chat/guildhall/models"
)

// A sender that knows nothing of these limits has its text cut to them, rather than refused.
const (
	maxContent     = 2000
	maxUsername    = 80
	maxEmbeds      = 10
	maxFields      = 25
	maxTitle       = 256
	maxDescription = 4096
	maxValue       = 1024
)

func cut(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

// Slack is the body of a Slack incoming webhook.
type Slack struct {
	Text        string            `json:"text"`
	Username    string            `json:"username"`
	IconURL     string            `json:"icon_url"`
	Attachments []slackAttachment `json:"attachments"`
	Blocks      []slackBlock      `json:"blocks"`
}

type slackAttachment struct {
	Pretext    string       `json:"pretext"`
	Title      string       `json:"title"`
	TitleLink  string       `json:"title_link"`
	Text       string       `json:"text"`
	Fallback   string       `json:"fallback"`
	Color      string       `json:"color"`
	AuthorName string       `json:"author_name"`
	AuthorLink string       `json:"author_link"`
	AuthorIcon string       `json:"author_icon"`
	Footer     string       `json:"footer"`
	FooterIcon string       `json:"footer_icon"`
	ImageURL   string       `json:"image_url"`
	ThumbURL   string       `json:"thumb_url"`
	Time       loose        `json:"ts"`
	Blocks     []slackBlock `json:"blocks"`
	Fields     []struct {
		Title string `json:"title"`
		Value loose  `json:"value"`
		Short bool   `json:"short"`
	} `json:"fields"`
}

type slackBlock struct {
	Text   slackText   `json:"text"`
	Fields []slackText `json:"fields"`
}

type slackText struct {
	Text string `json:"text"`
}

// loose is a string that senders also write as a number.
type loose string

// UnmarshalJSON keeps what is not a string as it was written.
func (l *loose) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(l)) != nil {
		*l = loose(data)
	}
	return nil
}

var (
	slackLink     = regexp.MustCompile(`<(https?://[^|>\s]+)\|([^>]+)>`)
	slackEntities = strings.NewReplacer("&lt;", "<", "&gt;", ">", "&amp;", "&")
	slackColors   = map[string]string{"good": "2eb886", "warning": "daa038", "danger": "a30200"}
)

func markdown(text string, most int) string {
	return cut(slackEntities.Replace(slackLink.ReplaceAllString(text, "[$2]($1)")), most)
}

func blockText(blocks []slackBlock) string {
	var lines []string
	for _, block := range blocks {
		for _, part := range append([]slackText{block.Text}, block.Fields...) {
			if part.Text != "" {
				lines = append(lines, part.Text)
			}
		}
	}
	return strings.Join(lines, "\n")
}

// Post returns the message. As in Slack, blocks take the place of the text.
func (in *Slack) Post() webhook.Post {
	post := webhook.Post{Username: cut(in.Username, maxUsername), AvatarURL: in.IconURL}
	post.Content = markdown(cmp.Or(blockText(in.Blocks), in.Text), maxContent)
	post.Embeds = shape.List(in.Attachments[:min(len(in.Attachments), maxEmbeds)], slackAttachment.embed)
	return post
}

func (a slackAttachment) embed() models.Embed {
	body := strings.TrimSpace(a.Pretext + "\n\n" + cmp.Or(blockText(a.Blocks), a.Text))
	if a.Title == "" && len(a.Fields) == 0 {
		body = cmp.Or(body, a.Fallback)
	}
	embed := models.Embed{
		Title: markdown(a.Title, maxTitle), URL: a.TitleLink, Description: markdown(body, maxDescription),
		Image: models.EmbedImage{URL: a.ImageURL}, Thumbnail: models.EmbedImage{URL: a.ThumbURL},
	}
	if a.AuthorName != "" {
		embed.Author = models.EmbedAuthor{Name: cut(a.AuthorName, maxTitle), URL: a.AuthorLink, IconURL: a.AuthorIcon}
	}
	if a.Footer != "" {
		embed.Footer = models.EmbedFooter{Text: markdown(a.Footer, maxValue), IconURL: a.FooterIcon}
	}
	if color, err := strconv.ParseUint(cmp.Or(slackColors[a.Color], strings.TrimPrefix(a.Color, "#")), 16, 24); err == nil {
		embed.Color = new(int(color))
	}
	if seconds, err := strconv.ParseFloat(string(a.Time), 64); err == nil && seconds > 0 && seconds < math.MaxUint32 {
		embed.Timestamp = time.Unix(int64(seconds), 0).UTC().Format(time.RFC3339)
	}
	const blank = "\u200b"
	for _, field := range a.Fields[:min(len(a.Fields), maxFields)] {
		embed.Fields = append(embed.Fields, models.EmbedField{
			Name: cmp.Or(cut(field.Title, maxTitle), blank), Value: cmp.Or(markdown(string(field.Value), maxValue), blank),
			Inline: field.Short,
		})
	}
	return embed
}
