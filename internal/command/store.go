package command

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// commands is the content of one set.
type commands []*models.Command

func (c commands) withID(id models.ID) int {
	return slices.IndexFunc(c, func(command *models.Command) bool { return command.ID == id })
}

func (c commands) named(like models.CommandDefinition) int {
	return slices.IndexFunc(c, func(command *models.Command) bool {
		return command.Definition.Type == like.Type && command.Definition.Name == like.Name
	})
}

// take removes and returns the command at i, or returns nil for -1.
func (c *commands) take(i int) *models.Command {
	if i < 0 {
		return nil
	}
	taken := (*c)[i]
	*c = slices.Delete(*c, i, i+1)
	return taken
}

// revise returns previous if its definition stays the same, and otherwise its next version, or with nil a new command.
func (s *Service) revise(set Set, previous *models.Command, definition models.CommandDefinition) *models.Command {
	next := &models.Command{
		ID: s.IDs.Next(), ApplicationID: set.ApplicationID, GuildID: set.guildID(), Version: s.IDs.Next(),
		Definition: definition,
	}
	if previous == nil {
		return next
	}
	was, _ := json.Marshal(previous.Definition) // Both were decoded from JSON.
	is, _ := json.Marshal(definition)
	if bytes.Equal(was, is) {
		return previous
	}
	next.ID = previous.ID
	return next
}

// rewrite gives change a set's commands, which it may reorder but not alter, and stores the set that it returns.
// An application's writes take turns, so names and counts cannot race. What did not change is not written.
func (s *Service) rewrite(
	ctx context.Context, actor account.Actor, set Set, change func(old commands) (commands, error),
) error {
	if err := s.authorize(ctx, actor, set); err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *events.Tx) error {
		_, err := tx.ExecContext(ctx, "SELECT 1 FROM accounts WHERE id = ? FOR NO KEY UPDATE", set.ApplicationID)
		if err != nil {
			return err
		}
		old, err := load(ctx, tx, set)
		if err != nil {
			return err
		}
		next, err := change(slices.Clone(old))
		if err != nil {
			return err
		}
		counts := map[models.CommandType]int{}
		for _, command := range next {
			kind := command.Definition.Type
			if counts[kind]++; counts[kind] > maxOfType[kind] {
				return ErrTooMany
			}
		}
		return store(ctx, tx, old, next)
	})
}

func store(ctx context.Context, tx *events.Tx, old, next commands) error {
	changed := slices.DeleteFunc(slices.Clone(next), func(c *models.Command) bool { return slices.Contains(old, c) })
	gone := slices.DeleteFunc(old, func(c *models.Command) bool { return next.withID(c.ID) >= 0 })
	if len(gone) > 0 {
		if _, err := tx.NewDelete().Model(&gone).WherePK().Exec(ctx); err != nil {
			return err
		}
	}
	if len(changed) == 0 {
		return nil
	}
	_, err := tx.NewInsert().Model(&changed).On("CONFLICT (id) DO UPDATE").
		Set("version = EXCLUDED.version, definition = EXCLUDED.definition").Returning("NULL").Exec(ctx)
	return err
}
