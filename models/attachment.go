package models

import "net/url"

// AttachmentPath is where attachments are served, below the public URL.
const AttachmentPath = "/discord/cdn/attachments/"

// Attachment is a file on a message. A file lasts as long as some message lists it in its attachments column, which
// a trigger follows; one that no message ever lists lasts a day.
type Attachment struct {
	ID ID `json:"id"`
	// Key is the unguessable part of the URL, which is all that a reader needs.
	Key         string `json:"key"`
	Filename    string `json:"filename"`
	Size        int64  `json:"size"`
	ContentType string `json:"content_type"`
	// Width and Height are 0 for anything but an image.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`

	// The sender supplies the rest.
	Title        string  `json:"title,omitempty"`
	Description  string  `json:"description,omitempty"`
	DurationSecs float64 `json:"duration_secs,omitempty"`
	Waveform     string  `json:"waveform,omitempty"`
	Flags        int     `json:"flags,omitempty"`
}

// URL returns where the file is served.
func (a Attachment) URL(publicURL string) string {
	return publicURL + AttachmentPath + a.ID.String() + "/" + a.Key + "/" + url.PathEscape(a.Filename)
}
