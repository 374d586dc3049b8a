package guild

import (
	"context"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Image is an image field of a request. The zero value leaves the field alone.
type Image struct {
	fetch func() (models.Asset, error)
	asset models.Optional[models.Asset]
}

// NewImage returns the field for a dialect's text, such as a URL. The service calls store only once it knows that the
// actor may make the change, and outside any transaction.
func NewImage(text models.Optional[string], store func(text string) (models.Asset, error)) Image {
	if !text.Set {
		return Image{}
	}
	return Image{fetch: func() (models.Asset, error) { return store(text.Value) }}
}

func (i Image) given() bool { return i.fetch != nil }

func fetchImages(images ...*Image) error {
	for _, image := range images {
		if image.given() {
			asset, err := image.fetch()
			if err != nil {
				return err
			}
			image.asset = models.Some(asset)
		}
	}
	return nil
}

// prepared is Access.Change for a request that must be checked, and have its images stored, before the transaction.
func (s *Service) prepared(
	ctx context.Context, actor account.Actor, place access.Place, need models.Permissions, prepare func() error,
	change func(tx *events.Tx, scope *access.Scope) error,
) error {
	if _, err := s.Access.Enter(ctx, actor, place, need); err != nil {
		return err
	}
	if err := prepare(); err != nil {
		return err
	}
	return s.Access.Change(ctx, actor, place, need, change)
}

// checkText trims a text field and, if it was given, checks its length.
func checkText(check *fault.Check, path string, text *models.Optional[string], least, most int) {
	if text.Value = strings.TrimSpace(text.Value); text.Set {
		check.Length(path, text.Value, least, most)
	}
}

// checkUntil checks the end of a timeout or pause. A time that has passed becomes none.
func checkUntil(check *fault.Check, path string, until *models.Optional[time.Time], days int) {
	if until.Value = until.Value.UTC().Truncate(time.Microsecond); until.Value.Before(time.Now()) {
		until.Value = time.Time{}
	}
	// The extra minute allows for a caller whose clock runs ahead.
	if time.Until(until.Value) > time.Duration(days)*day+time.Minute {
		check.Add(path, fault.BadValue, "Must be at most %d hours from now.", days*24)
	}
}

const day = 24 * time.Hour
