package wire

import (
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Messages of text alone are most of what a server writes, and reflection takes several times as long over them as
// this file does. A test holds it to encoding/json's bytes for every field.

// Messages is a page of history.
type Messages []Message

// AppendJSON implements shape.Appender.
func (page Messages) AppendJSON(out []byte) (_ []byte, err error) {
	out = append(out, '[')
	for i := 0; i < len(page) && err == nil; i++ {
		if i > 0 {
			out = append(out, ',')
		}
		out, err = page[i].AppendJSON(out)
	}
	return append(out, ']'), err
}

// AppendJSON implements shape.Appender. A struct that embeds a Message inherits it, so cannot be a whole reply.
func (m Message) AppendJSON(out []byte) ([]byte, error) {
	if !m.isPlain() {
		type reflected Message
		return shape.AppendJSON(out, reflected(m))
	}
	o := object(out).id(`{"id":`, m.ID).id(`,"channel_id":`, m.ChannelID)
	if m.GuildID != 0 {
		o = o.id(`,"guild_id":`, m.GuildID)
	}
	o = o.raw(`,"author":`).user(&m.Author)
	if m.Member != nil {
		o = o.raw(`,"member":`).member(m.Member)
	}
	if m.ChannelType != nil {
		o = o.number(`,"channel_type":`, int(*m.ChannelType))
	}
	o = o.number(`,"type":`, int(m.Type)).text(`,"content":`, &m.Content).
		time(`,"timestamp":`, m.Timestamp).time(`,"edited_timestamp":`, m.EditedTimestamp).
		number(`,"flags":`, int(m.Flags)).
		raw(`,"mentions":[],"mention_roles":[],"attachments":[],"embeds":[],"components":[]`).
		truth(`,"tts":`, m.TTS).truth(`,"mention_everyone":`, m.MentionEveryone).truth(`,"pinned":`, m.Pinned)
	if len(m.Nonce) > 0 {
		o = append(o.raw(`,"nonce":`), m.Nonce...)
	}
	return o.raw("}"), nil
}

func (m *Message) isPlain() bool {
	parts := len(m.Mentions) + len(m.MentionRoles) + len(m.Attachments) + len(m.Embeds) + len(m.Components) +
		len(m.Stickers) + len(m.Reactions) + len(m.Snapshots)
	return parts == 0 && m.Poll == nil && m.Thread == nil && m.Reference == nil && m.Referenced == nil &&
		m.WebhookID == 0 && m.ApplicationID == 0 && m.MessageInteraction == MessageInteraction{} &&
		(m.Member == nil || m.Member.User == nil)
}

// object is JSON being written. A key comes with its punctuation.
type object []byte

func (o object) user(u *User) object {
	o = o.id(`{"id":`, u.ID).text(`,"username":`, &u.Username).text(`,"discriminator":`, &u.Discriminator).
		text(`,"global_name":`, u.GlobalName).text(`,"avatar":`, u.Avatar)
	if u.Bot {
		o = o.raw(`,"bot":true`)
	}
	return o.number(`,"public_flags":`, u.PublicFlags).number(`,"flags":`, u.Flags).raw(`,"primary_guild":null}`)
}

func (o object) member(m *Member) object {
	o = o.text(`{"nick":`, m.Nick).raw(`,"roles":[`)
	separator := ""
	for _, id := range m.Roles {
		o, separator = o.id(separator, id), ","
	}
	return o.time(`],"joined_at":`, m.JoinedAt).time(`,"communication_disabled_until":`, m.TimeoutUntil).
		text(`,"avatar":`, m.Avatar).text(`,"banner":`, m.Banner).number(`,"premium_since":null,"flags":`, m.Flags).
		truth(`,"pending":`, m.Pending).truth(`,"mute":`, m.Mute).truth(`,"deaf":`, m.Deaf).raw("}")
}

func (o object) raw(text string) object { return append(o, text...) }

func (o object) id(key string, id models.ID) object { return id.AppendTo(o.raw(key)) }

func (o object) time(key string, t Time) object { return t.appendTo(o.raw(key)) }

func (o object) number(key string, n int) object { return strconv.AppendInt(o.raw(key), int64(n), 10) }

func (o object) truth(key string, b bool) object { return strconv.AppendBool(o.raw(key), b) }

func (o object) text(key string, text *string) object {
	if text == nil {
		return o.raw(key).raw("null")
	}
	return shape.AppendString(o.raw(key), *text)
}
