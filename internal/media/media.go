// Package media holds the rules for uploads: assets such as avatars, and the files on messages.
package media

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/url"
	"strings"

	"github.com/gabriel-vasile/mimetype"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media/store"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// MaxSize is the largest upload or attachment, in bytes.
	MaxSize = 10 << 20
	// MaxImageBody is the largest body of a route that takes images as data URIs.
	MaxImageBody = MaxSize*4/3 + 1<<20
)

// Errors about uploads.
var (
	ErrUnsupportedType = fault.New(fault.UnsupportedMedia, "unsupported_media_type", "That type of file is not taken.")
	ErrTypeMismatch    = fault.New(fault.UnsupportedMedia, "media_type_mismatch",
		"The file is not of its declared type.")
	ErrInvalidAssetURL = fault.New(fault.Invalid, "invalid_asset_url", "The URL must be that of an uploaded image.")
)

// extensions lists the types that an asset may have.
var extensions = map[string]string{
	"image/png": "png", "image/jpeg": "jpg", "image/gif": "gif", "image/webp": "webp", "image/avif": "avif",
	"application/pdf": "pdf", "text/plain": "txt",
}

// Service stores and finds files.
type Service struct {
	*platform.Platform
	// Store has every file's bytes, which is what a backup needs besides the database.
	Store store.Store
}

// upload is an asset's row.
type upload struct {
	ID          models.ID `bun:",pk"`
	Key         models.Asset
	ContentType string
}

func (u *upload) isImage() bool { return strings.HasPrefix(u.ContentType, "image/") }

// Upload stores a file whose bytes must be of the declared type.
func (s *Service) Upload(
	ctx context.Context, uploaderID models.ID, declared string, data []byte,
) (models.Asset, error) {
	contentType, _, _ := mime.ParseMediaType(declared)
	switch {
	case extensions[contentType] == "":
		return "", ErrUnsupportedType
	case len(data) > MaxSize:
		return "", fault.ErrTooLarge
	case len(data) == 0:
		return "", ErrTypeMismatch
	case assetType(mimetype.Detect(data)) != contentType:
		return "", ErrTypeMismatch
	}
	return s.save(ctx, uploaderID, contentType, data)
}

// assetType returns the type in extensions that a sniffed type is or refines, as HTML refines plain text, or "".
func assetType(sniffed *mimetype.MIME) string {
	for ; sniffed != nil; sniffed = sniffed.Parent() {
		if name := bareType(sniffed.String()); extensions[name] != "" {
			return name
		}
	}
	return ""
}

func bareType(contentType string) string {
	name, _, _ := strings.Cut(contentType, ";")
	return name
}

// SaveImage stores the data URI in one of Discord's image fields; a bad one is a fault of that field. "" is no image,
// and the hash of an image that is already here, which clients send back unchanged, is that image. Call it once the
// actor's permission is known, and outside any transaction.
func (s *Service) SaveImage(ctx context.Context, uploaderID models.ID, field, dataURI string) (models.Asset, error) {
	if dataURI == "" {
		return "", nil
	}
	invalid := fault.BadField(field, "Must be a PNG, JPEG, GIF, WebP or AVIF image, as a base64 data URI.")
	if id := models.AssetID(dataURI); id != 0 {
		found, err := s.findUpload(ctx, id)
		if errors.Is(err, fault.ErrNotFound) || err == nil && !found.isImage() {
			return "", invalid
		}
		return found.Key, err
	}
	// The label is not trusted, and libraries often get it wrong: the bytes decide.
	encoded := dataURI[strings.IndexByte(dataURI, ',')+1:]
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "= \r\n"))
	contentType := assetType(mimetype.Detect(data))
	switch {
	case err != nil || !strings.HasPrefix(contentType, "image/"):
		return "", invalid
	case len(data) > MaxSize:
		return "", fault.BadField(field, "Must be %d MiB or smaller.", MaxSize>>20)
	}
	return s.save(ctx, uploaderID, contentType, data)
}

// SaveLottie stores an animation in Lottie's JSON, which only stickers may be.
func (s *Service) SaveLottie(ctx context.Context, uploaderID models.ID, data []byte) (models.Asset, error) {
	return s.save(ctx, uploaderID, "application/json", data)
}

// save writes the bytes before the row, so that a row always has them.
func (s *Service) save(
	ctx context.Context, uploaderID models.ID, contentType string, data []byte,
) (models.Asset, error) {
	row := &upload{ID: s.IDs.Next(), ContentType: contentType}
	row.Key = models.Asset(fmt.Sprintf("u/%d/%d.%s", uploaderID, row.ID, cmp.Or(extensions[contentType], "json")))
	if err := s.put(ctx, string(row.Key), bytes.NewReader(data), int64(len(data))); err != nil {
		return "", err
	}
	_, err := s.DB.NewInsert().Model(row).Exec(ctx)
	return row.Key, err
}

func (s *Service) put(ctx context.Context, key string, content io.Reader, size int64) error {
	return s.storeFault(s.Store.Put(ctx, key, content, size))
}

// storeFault tells the operator why the store failed, and the caller only that it did.
func (s *Service) storeFault(err error) error {
	if err == nil {
		return nil
	}
	s.Log.Error("the media store failed", "error", err)
	return fault.ErrUnavailable
}

// Resolve returns the uploaded image that a native URL names. "" is no image.
func (s *Service) Resolve(ctx context.Context, address string) (models.Asset, error) {
	if address == "" {
		return "", nil
	}
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host != "" && parsed.Scheme+"://"+parsed.Host != s.Settings.PublicURL ||
		parsed.User != nil {
		return "", ErrInvalidAssetURL
	}
	key, under := strings.CutPrefix("/api"+strings.TrimPrefix(parsed.Path, "/api"), models.MediaPath)
	found, err := s.findUpload(ctx, models.Asset(key).ID())
	if errors.Is(err, fault.ErrNotFound) || err == nil && (!under || string(found.Key) != key || !found.isImage()) {
		return "", ErrInvalidAssetURL
	}
	return found.Key, err
}

func (s *Service) findUpload(ctx context.Context, id models.ID) (*upload, error) {
	found := &upload{ID: id}
	return found, database.Missing(s.DB.NewSelect().Model(found).WherePK().Scan(ctx), fault.ErrNotFound)
}

// OpenAsset opens an asset by its key. Anyone may.
func (s *Service) OpenAsset(ctx context.Context, key models.Asset) (*File, error) {
	found, err := s.findUpload(ctx, key.ID())
	if err != nil {
		return nil, err
	} else if found.Key != key {
		return nil, fault.ErrNotFound
	}
	return s.openUpload(ctx, found)
}

// OpenImage opens the image whose Hash is given. Anyone may.
func (s *Service) OpenImage(ctx context.Context, hash string) (*File, error) {
	found, err := s.findUpload(ctx, models.AssetID(hash))
	if err != nil {
		return nil, err
	} else if !found.isImage() {
		return nil, fault.ErrNotFound
	}
	return s.openUpload(ctx, found)
}

// OpenEmote opens a custom emoji's image. Anyone may.
func (s *Service) OpenEmote(ctx context.Context, id models.ID) (*File, error) {
	var image models.Asset
	err := s.DB.NewSelect().Model(&models.Emote{ID: id}).Column("image").WherePK().Scan(ctx, &image)
	if err != nil {
		return nil, database.Missing(err, fault.ErrNotFound)
	}
	return s.OpenAsset(ctx, image)
}

func (s *Service) openUpload(ctx context.Context, u *upload) (*File, error) {
	return s.open(ctx, string(u.Key), File{id: u.ID, contentType: u.ContentType, caching: cacheForever})
}
