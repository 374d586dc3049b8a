package media

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"fmt"
	"image"
	_ "image/gif" // The decoders register themselves.
	_ "image/jpeg"
	_ "image/png"
	"io"
	"mime"
	"path"
	"strings"
	"time"
	"unicode"

	"github.com/gabriel-vasile/mimetype"
	"github.com/uptrace/bun"
	_ "golang.org/x/image/webp"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// unheldLifetime is how long a file lasts that no message comes to list, such as a command's option.
	unheldLifetime = 24 * time.Hour
	maxFilename    = 255
)

// ErrAttachmentTooBig refuses a file above MaxSize.
var ErrAttachmentTooBig = fault.New(fault.TooLarge, "attachment_too_big", "A file may be 10 MiB at most.")

// attachedFile is an attachment's row.
type attachedFile struct {
	ID          models.ID `bun:",pk"`
	Key         string
	ContentType string
	DiscardAt   time.Time `bun:",nullzero"`
}

// attachmentKey spreads files over 256 folders, by the millisecond of their id.
func attachmentKey(id models.ID) string {
	return fmt.Sprintf("attachments/%02x/%d", id.Time().UnixMilli()%256, id)
}

// SaveAttachment stores a file of any type, outside any transaction. Listing the result in a message keeps it, and it
// goes with the last message that does.
func (s *Service) SaveAttachment(
	ctx context.Context, filename string, content io.ReadSeeker, size int64,
) (models.Attachment, error) {
	if size > MaxSize {
		return models.Attachment{}, ErrAttachmentTooBig
	}
	saved := models.Attachment{ID: s.IDs.Next(), Key: rand.Text(), Filename: cleanFilename(filename), Size: size}
	if err := describe(&saved, content); err != nil {
		return saved, err
	}
	// The row comes first, so that the sweep knows of the bytes whatever happens next.
	row := &attachedFile{saved.ID, saved.Key, saved.ContentType, time.Now().Add(unheldLifetime)}
	if _, err := s.DB.NewInsert().Model(row).Exec(ctx); err != nil {
		return saved, err
	}
	return saved, s.put(ctx, attachmentKey(saved.ID), content, size)
}

// describe fills in the type and dimensions, and leaves content at its start.
func describe(a *models.Attachment, content io.ReadSeeker) error {
	if _, err := content.Seek(0, io.SeekStart); err != nil {
		return err
	}
	sniffed, err := mimetype.DetectReader(content)
	if err != nil {
		return err
	}
	a.ContentType = sniffed.String()
	// Kinds of text are told apart better by their name than by their bytes.
	named := mime.TypeByExtension(path.Ext(a.Filename))
	if assetType(sniffed) == "text/plain" && (strings.HasPrefix(named, "text/") || named == "application/json") {
		a.ContentType = named
	}
	if _, err := content.Seek(0, io.SeekStart); err != nil {
		return err
	}
	if config, _, err := image.DecodeConfig(content); err == nil {
		a.Width, a.Height = config.Width, config.Height
	}
	_, err = content.Seek(0, io.SeekStart)
	return err
}

// cleanFilename returns a name that is safe to save a download under. A long one keeps its end, for the extension.
func cleanFilename(name string) string {
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	kept := []rune(strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, name)))
	return cmp.Or(strings.TrimRight(string(kept[max(len(kept)-maxFilename, 0):]), "."), "unknown")
}

// DiscardAttachments gives up files that were saved for a send that failed. Any that a message lists are kept.
func (s *Service) DiscardAttachments(ctx context.Context, attachments []models.Attachment) {
	if len(attachments) == 0 {
		return
	}
	ids := shape.List(attachments, func(a models.Attachment) models.ID { return a.ID })
	_, err := s.DB.ExecContext(ctx,
		"UPDATE attached_files SET discard_at = now() WHERE id IN ? AND holders = 0", bun.Tuple(ids))
	if err != nil {
		s.Log.Warn("unused attachments stay until they expire", "error", err)
	}
}

// OpenAttachment opens a file for whoever has its key, to be saved under filename.
func (s *Service) OpenAttachment(ctx context.Context, id models.ID, key, filename string) (*File, error) {
	found := &attachedFile{ID: id}
	err := s.DB.NewSelect().Model(found).WherePK().Where("discard_at IS NULL OR discard_at > now()").Scan(ctx)
	if err != nil {
		return nil, database.Missing(err, fault.ErrNotFound)
	} else if subtle.ConstantTimeCompare([]byte(key), []byte(found.Key)) != 1 {
		return nil, fault.ErrNotFound
	}
	return s.open(ctx, attachmentKey(id), File{
		id: id, contentType: found.ContentType, name: cleanFilename(filename), caching: cachePrivately,
	})
}
