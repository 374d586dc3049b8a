package voice

import (
	"context"
	"database/sql"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const maxStatus = 500

// Status is the line shown under a voice channel's name. It is cleared when the last member leaves.
type Status struct {
	GuildID, ChannelID models.ID
	Text               string
}

// SetStatus sets a voice channel's status, or with "" clears it. From outside the channel it takes ManageChannels too.
func (s *Service) SetStatus(ctx context.Context, actor account.Actor, place access.Place, text string) error {
	scope, err := s.enter(ctx, actor, place, models.SetVoiceChannelStatus)
	if err != nil {
		return err
	} else if scope.Channel.Type != models.VoiceChannel {
		return ErrWrongChannel
	}
	var check fault.Check
	if check.Length("status", text, 0, maxStatus); check.Err() != nil {
		return check.Err()
	}
	return s.change(ctx, scope.Guild.ID, actor.ID, func(tx *events.Tx, state *models.VoiceState) error {
		if (state == nil || state.ChannelID != scope.Channel.ID) && !scope.Can(models.ManageChannels) {
			return access.ErrMissingPermission
		}
		if err := storeStatus(ctx, tx, &scope.Room, text); err != nil {
			return err
		}
		entry := audit.Entry{
			Action: audit.VoiceChannelStatusDelete, TargetID: scope.Channel.ID,
			Options: map[string]string{"channel_id": scope.Channel.ID.String()},
		}
		if text != "" {
			entry.Action, entry.Options["status"] = audit.VoiceChannelStatusCreate, text
		}
		return audit.Record(ctx, tx, scope, entry)
	})
}

func storeStatus(ctx context.Context, tx *events.Tx, room *access.Room, text string) error {
	query := "INSERT INTO voice_statuses VALUES (?0, ?1) ON CONFLICT (channel_id) DO UPDATE SET status = ?1"
	if text == "" {
		query = "DELETE FROM voice_statuses WHERE channel_id = ?0"
	}
	err := database.Changed(sql.ErrNoRows)(tx.ExecContext(ctx, query, room.Channel.ID, text))
	if err == nil {
		StatusChanged.Emit(tx, room.Audience(), Status{room.Channel.GuildID, room.Channel.ID, text})
	}
	return database.Missing(err, nil)
}
