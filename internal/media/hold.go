package media

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// Hold keeps the files of a message that tx is inserting. Triggers follow its later edits and its deletion.
func Hold(ctx context.Context, tx *events.Tx, attachments []models.Attachment) error {
	if len(attachments) == 0 {
		return nil
	}
	_, err := tx.ExecContext(ctx, "SELECT hold_attachments(?, 1)", attachments)
	return err
}
