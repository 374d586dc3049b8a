// Package badge draws the picture of a guild's widget.
package badge

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"strconv"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/guildhall-chat/guildhall/internal/fault"
)

const (
	shield     = "shield"
	margin     = 8
	lineHeight = 18
)

var (
	sizes = map[string]image.Point{
		shield: {119, 20}, "banner1": {300, 160}, "banner2": {320, 76}, "banner3": {320, 140}, "banner4": {320, 270},
	}
	background = image.NewUniform(color.RGBA{R: 0x2f, G: 0x3b, B: 0x52, A: 0xff})
)

// Draw returns a PNG in one of Discord's styles, of which "" is the shield. A banner also has the guild's name.
func Draw(style, name string, present int) ([]byte, error) {
	lines := []string{name, strconv.Itoa(present) + " online"}
	if style == "" || style == shield {
		style, lines = shield, lines[1:]
	}
	size, known := sizes[style]
	if !known {
		return nil, fault.BadField("style", "Must be shield, or banner1 to banner4.")
	}
	picture := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(picture, picture.Bounds(), background, image.Point{}, draw.Src)
	pen := font.Drawer{Dst: picture, Src: image.White, Face: basicfont.Face7x13}
	baseline := (size.Y-len(lines)*lineHeight)/2 + basicfont.Face7x13.Height
	for i, line := range lines {
		pen.Dot = fixed.P(max((size.X-pen.MeasureString(line).Ceil())/2, margin), baseline+i*lineHeight)
		pen.DrawString(line)
	}
	var encoded bytes.Buffer
	err := png.Encode(&encoded, picture)
	return encoded.Bytes(), err
}
