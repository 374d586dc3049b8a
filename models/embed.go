package models

// Embed is a card in a message, with Discord's field names, so that a request decodes straight into it.
// A picture's address may be "attachment://<filename>".
type Embed struct {
	// Type is "rich" unless the server wrote the embed.
	Type        string `json:"type"`
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`
	URL         string `json:"url,omitempty"`
	// Timestamp is RFC 3339 once checked.
	Timestamp string       `json:"timestamp,omitempty"`
	Color     *int         `json:"color,omitempty"`
	Author    EmbedAuthor  `json:"author,omitzero"`
	Footer    EmbedFooter  `json:"footer,omitzero"`
	Image     EmbedImage   `json:"image,omitzero"`
	Thumbnail EmbedImage   `json:"thumbnail,omitzero"`
	Fields    []EmbedField `json:"fields,omitempty"`
}

// EmbedAuthor is the line above an embed's title.
type EmbedAuthor struct {
	Name    string `json:"name"`
	URL     string `json:"url,omitempty"`
	IconURL string `json:"icon_url,omitempty"`
}

// EmbedFooter is an embed's last line.
type EmbedFooter struct {
	Text    string `json:"text"`
	IconURL string `json:"icon_url,omitempty"`
}

// EmbedImage is a picture in an embed.
type EmbedImage struct {
	URL string `json:"url"`
}

// EmbedField is a named value in an embed.
type EmbedField struct {
	Name   string `json:"name"`
	Value  string `json:"value"`
	Inline bool   `json:"inline"`
}
