// Package sticker holds the rules for guilds' stickers.
package sticker

import (
	"context"
	"errors"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// MaxSize is the largest sticker file, in bytes.
	MaxSize     = 512 << 10
	maxPerGuild = 60
)

// Errors about stickers.
var (
	ErrNotFound = fault.New(fault.NotFound, "sticker_not_found", "There is no such sticker.")
	// ErrPackNotFound answers for every pack: those are Discord's own artwork.
	ErrPackNotFound = fault.New(fault.NotFound, "sticker_pack_not_found", "There is no such sticker pack.")
	ErrTooMany      = fault.New(fault.Invalid, "too_many_stickers", "A guild may have 60 stickers at most.")
	ErrUnusable     = fault.New(fault.Invalid, "invalid_sticker", "That sticker cannot be sent here.")
)

// Updated announces a guild's whole set.
var Updated = events.Define[Set]("stickers.updated")

// Set is all of a guild's stickers.
type Set struct {
	GuildID  models.ID
	Stickers []*models.Sticker
}

// Service manages stickers.
type Service struct {
	*platform.Platform
	Access *access.Service
	Media  *media.Service
}

// List returns a guild's stickers, with their creators for those who may add or manage them.
func (s *Service) List(ctx context.Context, actor account.Actor, guildID models.ID) ([]*models.Sticker, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), 0)
	if err != nil {
		return nil, err
	}
	return load(ctx, s.DB, guildID, scope.Can(models.CreateExpressions) || scope.Can(models.ManageExpressions))
}

// Get is List for one sticker.
func (s *Service) Get(ctx context.Context, actor account.Actor, guildID, id models.ID) (*models.Sticker, error) {
	stickers, err := s.List(ctx, actor, guildID)
	if err != nil {
		return nil, err
	}
	return pick(stickers, id)
}

// Find returns any guild's sticker, since whoever sees one in a message may look it up.
func (s *Service) Find(ctx context.Context, id models.ID) (*models.Sticker, error) {
	found := &models.Sticker{ID: id}
	return found, database.Missing(s.DB.NewSelect().Model(found).WherePK().Scan(ctx), ErrNotFound)
}

// Open opens a sticker's file. Anyone may.
func (s *Service) Open(ctx context.Context, id models.ID) (*media.File, error) {
	found, err := s.Find(ctx, id)
	if err != nil {
		return nil, err
	}
	return s.Media.OpenAsset(ctx, found.Image)
}

// Usable returns the stickers that an account wants to send. One of another guild takes membership of that
// guild, and UseExternalStickers here.
func (s *Service) Usable(
	ctx context.Context, room *access.Room, senderID models.ID, held models.Permissions, ids []models.ID,
) ([]*models.Sticker, error) {
	stickers := make([]*models.Sticker, len(ids))
	for i, id := range ids {
		found, err := s.Find(ctx, id)
		if err == nil && found.GuildID != room.Channel.GuildID {
			if !held.Has(models.UseExternalStickers) {
				return nil, ErrUnusable
			}
			_, err = s.Access.Member(ctx, found.GuildID, senderID)
		}
		if errors.Is(err, ErrNotFound) || errors.Is(err, access.ErrMemberNotFound) {
			return nil, ErrUnusable
		} else if err != nil {
			return nil, err
		}
		stickers[i] = found
	}
	return stickers, nil
}

func load(ctx context.Context, db bun.IDB, guildID models.ID, withCreators bool) (stickers []*models.Sticker, _ error) {
	query := db.NewSelect().Model(&stickers).Where("sticker.guild_id = ?", guildID).Order("sticker.id")
	if withCreators {
		query = query.Relation("Creator")
	}
	err := query.Scan(ctx)
	return stickers, err
}

func pick(stickers []*models.Sticker, id models.ID) (*models.Sticker, error) {
	if i := slices.IndexFunc(stickers, func(s *models.Sticker) bool { return s.ID == id }); i >= 0 {
		return stickers[i], nil
	}
	return nil, ErrNotFound
}
