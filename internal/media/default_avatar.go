package media

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const avatarSide = 256

// avatarColors has one colour for each index that Discord's libraries work out for an account with no avatar.
var avatarColors = [...]color.RGBA{
	{0x4f, 0x6d, 0xa8, 0xff},
	{0x6b, 0x72, 0x80, 0xff},
	{0x3f, 0x8f, 0x6b, 0xff},
	{0xc9, 0x8a, 0x2b, 0xff},
	{0xb5, 0x4a, 0x42, 0xff},
	{0x96, 0x57, 0xa5, 0xff},
}

type memoryFile struct{ io.ReadSeeker }

func (memoryFile) Close() error { return nil }

// DefaultAvatar draws a head and shoulders on the colour with this index.
func DefaultAvatar(index int) (*File, error) {
	if index < 0 || index >= len(avatarColors) {
		return nil, fault.ErrNotFound
	}
	picture := image.NewPaletted(image.Rect(0, 0, avatarSide, avatarSide), color.Palette{
		avatarColors[index], color.White,
	})
	for i := range picture.Pix {
		x, y := float64(i%avatarSide)/avatarSide, float64(i/avatarSide)/avatarSide
		if math.Hypot(x-0.5, y-0.38) < 0.17 || math.Hypot(x-0.5, y-0.95) < 0.34 {
			picture.Pix[i] = 1
		}
	}
	var encoded bytes.Buffer
	err := png.Encode(&encoded, picture)
	return &File{
		content: memoryFile{bytes.NewReader(encoded.Bytes())}, id: models.ID(index), contentType: "image/png",
		caching: cacheForever,
	}, err
}
