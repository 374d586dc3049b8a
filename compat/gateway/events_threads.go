package gateway

import (
	"slices"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/thread"
	"github.com/guildhall-chat/guildhall/models"
)

// asThreadOwner is a new thread as the one who started it sees it: with their membership.
const asThreadOwner variant = 1

type threadCreate struct {
	wire.Channel
	NewlyCreated bool `json:"newly_created"`
}

type threadDelete struct {
	ID       models.ID          `json:"id"`
	GuildID  models.ID          `json:"guild_id"`
	ParentID models.ID          `json:"parent_id"`
	Type     models.ChannelType `json:"type"`
}

type threadMemberUpdate struct {
	wire.ThreadMember
	GuildID models.ID `json:"guild_id"`
}

type addedThreadMember struct {
	wire.ThreadMember
	Presence wire.Null `json:"presence"`
}

type threadMembersUpdate struct {
	ID          models.ID           `json:"id"`
	GuildID     models.ID           `json:"guild_id"`
	MemberCount int                 `json:"member_count"`
	Added       []addedThreadMember `json:"added_members,omitempty"`
	Removed     []models.ID         `json:"removed_member_ids,omitempty"`
}

func (t *table) threadEvents() {
	onVariants(t, thread.Created, newThreadVariant, func(out *output, c *models.Channel) {
		created := threadCreate{out.Channel(c), true}
		if out.variant != asThreadOwner {
			created.Member = nil
		}
		out.dispatch("THREAD_CREATE", created)
	})
	for kind, name := range map[events.Kind[models.Channel]]string{
		thread.Shown: "THREAD_CREATE", thread.Updated: "THREAD_UPDATE",
	} {
		on(t, kind, intentGuilds, func(out *output, c *models.Channel) { out.dispatch(name, out.Channel(c)) })
	}
	on(t, thread.Deleted, intentGuilds, func(out *output, c *models.Channel) {
		out.dispatch("THREAD_DELETE", threadDelete{c.ID, c.GuildID, c.ParentID, c.Type})
	})
	onVariants(t, thread.MembersChanged, threadMembersVariant, func(out *output, change *thread.MemberChange) {
		added := shape.List(change.Added, func(p *models.Participant) addedThreadMember {
			return addedThreadMember{ThreadMember: out.ThreadMember(p)}
		})
		out.dispatch("THREAD_MEMBERS_UPDATE",
			threadMembersUpdate{change.ThreadID, change.GuildID, change.MemberCount, added, change.Removed})
	})
	onVariants(t, thread.Reopened, ownThreadMember, func(out *output, change *thread.MemberChange) {
		out.dispatch("THREAD_MEMBER_UPDATE", threadMemberUpdate{out.ThreadMember(change.Added[out.variant]), change.GuildID})
	})
}

func newThreadVariant(v *viewer, _ *events.Audience, c *models.Channel) variant {
	switch {
	case !v.Intents.has(intentGuilds):
		return hidden
	case c.OwnerID == v.AccountID:
		return asThreadOwner
	}
	return usual
}

// threadMembersVariant shows a session without the members intent only the changes that include its own account.
func threadMembersVariant(v *viewer, to *events.Audience, change *thread.MemberChange) variant {
	if v.Intents.has(intentMembers) || ownThreadMember(v, to, change) != hidden ||
		v.Intents.has(intentGuilds) && slices.Contains(change.Removed, v.AccountID) {
		return usual
	}
	return hidden
}

// ownThreadMember makes the variant the index of the session's account among those added.
func ownThreadMember(v *viewer, _ *events.Audience, change *thread.MemberChange) variant {
	i := slices.IndexFunc(change.Added, func(p *models.Participant) bool { return p.AccountID == v.AccountID })
	if i < 0 || !v.Intents.has(intentGuilds) {
		return hidden
	}
	return variant(i)
}
