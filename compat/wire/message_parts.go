package wire

import (
	"slices"

	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Attachment is a file on a message.
type Attachment struct {
	ID           models.ID `json:"id"`
	Filename     string    `json:"filename"`
	Size         int64     `json:"size"`
	URL          string    `json:"url"`
	ProxyURL     string    `json:"proxy_url"`
	ContentType  string    `json:"content_type,omitempty"`
	Width        int       `json:"width,omitempty"`
	Height       int       `json:"height,omitempty"`
	Title        string    `json:"title,omitempty"`
	Description  string    `json:"description,omitempty"`
	DurationSecs float64   `json:"duration_secs,omitempty"`
	Waveform     string    `json:"waveform,omitempty"`
	Flags        int       `json:"flags,omitempty"`
	Ephemeral    bool      `json:"ephemeral,omitempty"`
}

// Attachment renders a file.
func (r Renderer) Attachment(a models.Attachment) Attachment {
	address := a.URL(r.PublicURL)
	return Attachment{
		ID: a.ID, Filename: a.Filename, Size: a.Size, URL: address, ProxyURL: address, ContentType: a.ContentType,
		Width: a.Width, Height: a.Height, Title: a.Title, Description: a.Description, DurationSecs: a.DurationSecs,
		Waveform: a.Waveform, Flags: a.Flags,
	}
}

// Embed is a stored embed with its pictures resolved.
type Embed struct {
	models.Embed
	Timestamp Time       `json:"timestamp,omitzero"`
	Image     EmbedImage `json:"image,omitzero"`
	Thumbnail EmbedImage `json:"thumbnail,omitzero"`
}

// EmbedImage is a picture. Only an attached one has a known size.
type EmbedImage struct {
	URL      string `json:"url"`
	ProxyURL string `json:"proxy_url"`
	Width    int    `json:"width,omitempty"`
	Height   int    `json:"height,omitempty"`
}

func (r Renderer) embed(m *models.Message, e models.Embed) Embed {
	picture := func(address string) EmbedImage {
		address, file := message.Picture(m, address, r.PublicURL)
		if file == nil {
			return EmbedImage{URL: address, ProxyURL: address}
		}
		return EmbedImage{URL: address, ProxyURL: address, Width: file.Width, Height: file.Height}
	}
	e.Author.IconURL, e.Footer.IconURL = picture(e.Author.IconURL).URL, picture(e.Footer.IconURL).URL
	at, _ := shape.ParseTime(e.Timestamp)
	return Embed{Embed: e, Timestamp: Time(at), Image: picture(e.Image.URL), Thumbnail: picture(e.Thumbnail.URL)}
}

// ReactionEmoji is the emoji of a reaction or of a poll's answer.
type ReactionEmoji struct {
	ID       models.ID `json:"id"`
	Name     string    `json:"name"`
	Animated bool      `json:"animated,omitempty"`
}

// Reaction is how many reacted with one emoji. None is ever a super reaction.
type Reaction struct {
	Emoji   ReactionEmoji `json:"emoji"`
	Count   int           `json:"count"`
	Me      bool          `json:"me"`
	Details struct {
		Burst  int `json:"burst"`
		Normal int `json:"normal"`
	} `json:"count_details"`
	MeBurst     bool      `json:"me_burst"`
	BurstColors [0]string `json:"burst_colors"`
}

func newReaction(reaction models.ReactionCount, mine bool) Reaction {
	out := Reaction{Emoji: ReactionEmoji(reaction.Emoji), Count: reaction.Count, Me: mine}
	out.Details.Normal = reaction.Count
	return out
}

// pollLayout is the only layout that Discord has.
const pollLayout = 1

// Poll is a poll with its counts.
type Poll struct {
	Question    PollMedia    `json:"question"`
	Answers     []PollAnswer `json:"answers"`
	Expiry      Time         `json:"expiry"`
	Multiselect bool         `json:"allow_multiselect"`
	Layout      int          `json:"layout_type"`
	Results     struct {
		Counts    []PollCount `json:"answer_counts"`
		Finalized bool        `json:"is_finalized"`
	} `json:"results"`
}

// PollMedia is the text of a question or an answer.
type PollMedia struct {
	Text  string        `json:"text"`
	Emoji ReactionEmoji `json:"emoji,omitzero"`
}

// PollAnswer is one choice.
type PollAnswer struct {
	ID    int       `json:"answer_id"`
	Media PollMedia `json:"poll_media"`
}

// PollCount is the votes for an answer that has any.
type PollCount struct {
	ID      int  `json:"id"`
	Count   int  `json:"count"`
	MeVoted bool `json:"me_voted"`
}

func newPoll(m *message.Posted) *Poll {
	poll := m.Extra.Poll
	if poll == nil {
		return nil
	}
	out := &Poll{
		Question: PollMedia{Text: poll.Question}, Expiry: Time(poll.ExpiresAt), Multiselect: poll.Multiselect,
		Layout: pollLayout,
	}
	out.Results.Counts, out.Results.Finalized = []PollCount{}, poll.Finalized
	for i, answer := range poll.Answers {
		id := i + 1
		out.Answers = append(out.Answers, PollAnswer{id, PollMedia{answer.Text, ReactionEmoji(answer.Emoji)}})
		if votes := m.Tally.Votes[id]; votes > 0 {
			out.Results.Counts = append(out.Results.Counts, PollCount{id, votes, slices.Contains(m.MyVotes, id)})
		}
	}
	return out
}
