package view

import (
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Attachment is a file on a message.
type Attachment struct {
	ID          models.ID `json:"id"`
	Filename    string    `json:"filename"`
	URL         string    `json:"url"`
	Size        int64     `json:"size"`
	ContentType string    `json:"contentType"`
	Width       *int      `json:"width"`
	Height      *int      `json:"height"`
	Description *string   `json:"description"`
}

// Attachment renders a file.
func (r Renderer) Attachment(a models.Attachment) Attachment {
	return Attachment{
		ID: a.ID, Filename: a.Filename, URL: a.URL(r.PublicURL), Size: a.Size, ContentType: a.ContentType,
		Width: shape.OrNull(a.Width), Height: shape.OrNull(a.Height), Description: shape.OrNull(a.Description),
	}
}

// MessageSticker is a sticker in a message.
type MessageSticker struct {
	ID   models.ID `json:"id"`
	Name string    `json:"name"`
	URL  string    `json:"url"`
}

// Embed is a card in a message or a request: Discord's object, with camelCase keys and a time in milliseconds.
type Embed struct {
	Type        string            `json:"type,omitempty"`
	Title       string            `json:"title,omitempty"`
	Description string            `json:"description,omitempty"`
	URL         string            `json:"url,omitempty"`
	Timestamp   *int64            `json:"timestamp,omitempty"`
	Color       *int              `json:"color,omitempty"`
	Author      EmbedAuthor       `json:"author,omitzero"`
	Footer      EmbedFooter       `json:"footer,omitzero"`
	Image       models.EmbedImage `json:"image,omitzero"`
	Thumbnail   models.EmbedImage `json:"thumbnail,omitzero"`
	Fields      []EmbedField      `json:"fields,omitempty"`
}

// EmbedAuthor is the line above an embed's title.
type EmbedAuthor struct {
	Name    string `json:"name"`
	URL     string `json:"url,omitempty"`
	IconURL string `json:"iconUrl,omitempty"`
}

// EmbedFooter is an embed's last line.
type EmbedFooter struct {
	Text    string `json:"text"`
	IconURL string `json:"iconUrl,omitempty"`
}

// EmbedField is a named value in an embed.
type EmbedField struct {
	Name   string `json:"name"`
	Value  string `json:"value"`
	Inline bool   `json:"inline,omitempty"`
}

func (r Renderer) embed(m *models.Message, e models.Embed) Embed {
	for _, address := range []*string{&e.Author.IconURL, &e.Footer.IconURL, &e.Image.URL, &e.Thumbnail.URL} {
		*address, _ = message.Picture(m, *address, r.PublicURL)
	}
	at, _ := shape.ParseTime(e.Timestamp)
	return Embed{
		Type: e.Type, Title: e.Title, Description: e.Description, URL: e.URL, Timestamp: millis(at), Color: e.Color,
		Author: EmbedAuthor(e.Author), Footer: EmbedFooter(e.Footer), Image: e.Image, Thumbnail: e.Thumbnail,
		Fields: shape.List(e.Fields, func(field models.EmbedField) EmbedField { return EmbedField(field) }),
	}
}

// Model returns the embed that a request asks for.
func (e Embed) Model() models.Embed {
	out := models.Embed{
		Title: e.Title, Description: e.Description, URL: e.URL, Color: e.Color,
		Author: models.EmbedAuthor(e.Author), Footer: models.EmbedFooter(e.Footer), Image: e.Image, Thumbnail: e.Thumbnail,
		Fields: shape.List(e.Fields, func(field EmbedField) models.EmbedField { return models.EmbedField(field) }),
	}
	if e.Timestamp != nil {
		out.Timestamp = time.UnixMilli(*e.Timestamp).UTC().Format(time.RFC3339Nano)
	}
	return out
}

// Poll is a poll with its counts.
type Poll struct {
	Question    string       `json:"question"`
	Answers     []PollAnswer `json:"answers"`
	Multiselect bool         `json:"multiselect"`
	ExpiresAt   int64        `json:"expiresAt"`
	Finalized   bool         `json:"finalized"`
}

// PollAnswer is one choice.
type PollAnswer struct {
	ID    int     `json:"id"`
	Text  string  `json:"text"`
	Emoji *string `json:"emoji"`
	Count int     `json:"count"`
	Mine  bool    `json:"mine"`
}

func newPoll(m *message.Posted) *Poll {
	poll := m.Extra.Poll
	if poll == nil {
		return nil
	}
	out := &Poll{
		Question: poll.Question, Multiselect: poll.Multiselect, ExpiresAt: poll.ExpiresAt.UnixMilli(),
		Finalized: poll.Finalized,
	}
	for i, answer := range poll.Answers {
		id := i + 1
		out.Answers = append(out.Answers, PollAnswer{
			ID: id, Text: answer.Text, Emoji: shape.OrNull(answer.Emoji.Native()), Count: m.Tally.Votes[id],
			Mine: slices.Contains(m.MyVotes, id),
		})
	}
	return out
}
