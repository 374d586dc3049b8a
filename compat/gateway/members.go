package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// chunkSize is what every chunk but the last holds: discord.js stops at the first that holds fewer.
	chunkSize      = 1000
	maxMatches     = 100
	maxNonce       = 32
	maxGuildsAsked = 100
)

// ids is one id or a list of them.
type ids []models.ID

func (list *ids) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	} else if data[0] != '[' {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	return json.Unmarshal(data, (*[]models.ID)(list))
}

type membersRequest struct {
	GuildIDs  ids    `json:"guild_id"`
	Query     string `json:"query"`
	Limit     int    `json:"limit"`
	UserIDs   ids    `json:"user_ids"`
	Presences bool   `json:"presences"`
	Nonce     string `json:"nonce"`
}

type memberChunk struct {
	GuildID   models.ID       `json:"guild_id"`
	Members   []wire.Member   `json:"members"`
	Index     int             `json:"chunk_index"`
	Count     int             `json:"chunk_count"`
	NotFound  []models.ID     `json:"not_found,omitzero"`
	Presences []wire.Presence `json:"presences,omitzero"`
	Nonce     string          `json:"nonce,omitempty"`
}

// requestMembers answers with chunks. As on Discord, a guild that the session is not in gets no answer.
func (c *connection) requestMembers(ctx context.Context, in membersRequest) error {
	if len(in.GuildIDs) > maxGuildsAsked || len(in.UserIDs) > maxMatches || in.Limit < 0 {
		return closeBadFrame
	}
	if len(in.Nonce) > maxNonce {
		in.Nonce = ""
	}
	for _, id := range in.GuildIDs {
		_, err := c.Access.Member(ctx, id, c.viewer.AccountID)
		if errors.Is(err, access.ErrMemberNotFound) || !c.Follows(id) {
			continue
		} else if err != nil {
			return err
		}
		if err := c.sendChunks(ctx, id, in); err != nil {
			return err
		}
	}
	return nil
}

func (c *connection) sendChunks(ctx context.Context, guildID models.ID, in membersRequest) error {
	query, wanted := guild.MemberQuery{Prefix: in.Query, IDs: in.UserIDs}, maxMatches
	if in.Query == "" && len(in.UserIDs) == 0 {
		total, err := c.Guilds.CountMembers(ctx, guildID)
		if wanted = total; err != nil {
			return err
		}
	}
	if in.Limit > 0 && len(in.UserIDs) == 0 {
		wanted = min(wanted, in.Limit)
	}
	count := max((wanted+chunkSize-1)/chunkSize, 1)
	for index := range count {
		query.Limit = min(chunkSize, wanted-index*chunkSize)
		members, err := c.Guilds.FindMembers(ctx, guildID, query)
		if err != nil {
			return err
		}
		chunk := memberChunk{GuildID: guildID, Index: index, Count: count, Nonce: in.Nonce}
		if err := c.fillChunk(ctx, &chunk, members, in); err != nil {
			return err
		}
		c.session.Inject(socket.Frame{Body: socket.Tail("GUILD_MEMBERS_CHUNK", chunk)})
		// The next chunk waits for this one, so that a large guild cannot overflow the socket's queue.
		if err := c.socket.Drain(ctx); err != nil {
			return err
		}
		if len(members) > 0 {
			query.After = members[len(members)-1].AccountID
		}
	}
	return nil
}

func (c *connection) fillChunk(ctx context.Context, chunk *memberChunk, members []*models.Member, in membersRequest) error {
	r := c.wire(&c.viewer)
	chunk.Members = shape.List(members, r.Member)
	found := shape.List(members, func(member *models.Member) models.ID { return member.AccountID })
	if len(in.UserIDs) > 0 {
		chunk.NotFound = slices.DeleteFunc(slices.Clone(in.UserIDs), func(id models.ID) bool {
			return slices.Contains(found, id)
		})
	}
	if !in.Presences || !c.viewer.Intents.has(intentPresences) {
		return nil
	}
	online, err := c.Presence.Visible(ctx, found)
	chunk.Presences = renderPresences(r, chunk.GuildID, online)
	return err
}
