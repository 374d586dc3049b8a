package media

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// AttachUpload copies the native upload at an address into an attachment, which unlike the upload goes with its
// message. With no filename it takes the upload's.
func (s *Service) AttachUpload(ctx context.Context, address, filename string) (models.Attachment, error) {
	key, ours := strings.CutPrefix(strings.TrimPrefix(address, s.Settings.PublicURL), models.MediaPath)
	if !ours {
		return models.Attachment{}, ErrInvalidAssetURL
	}
	file, err := s.OpenAsset(ctx, models.Asset(key))
	if errors.Is(err, fault.ErrNotFound) {
		return models.Attachment{}, ErrInvalidAssetURL
	} else if err != nil {
		return models.Attachment{}, err
	}
	defer file.content.Close()
	size, err := file.content.Seek(0, io.SeekEnd)
	if err != nil {
		return models.Attachment{}, err
	}
	return s.SaveAttachment(ctx, cmp.Or(filename, path.Base(key)), file.content, size)
}
