package models

// StickerFormat has Discord's numbering.
type StickerFormat int

// The sticker formats.
const (
	PNGSticker StickerFormat = iota + 1
	APNGSticker
	LottieSticker
	GIFSticker
)

// Sticker is a picture that a guild's members can send.
type Sticker struct {
	ID          ID `bun:",pk"`
	GuildID     ID
	Name        string
	Description string
	// Tags has the words that suggest the sticker.
	Tags      string
	Format    StickerFormat
	Image     Asset
	CreatorID ID `bun:",nullzero"`

	// Creator is loaded only for those who may know it.
	Creator *Account `bun:"rel:belongs-to" json:",omitempty"`
}
