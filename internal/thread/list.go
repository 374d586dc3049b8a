package thread

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	defaultPage = 50
	maxPage     = 100
	maxOffset   = 9975
	maxTags     = 20

	isJoined = "EXISTS (SELECT FROM participants WHERE channel_id = channel.id AND account_id = ?)"
)

// Page is some of a channel's threads.
type Page struct {
	Threads []*models.Channel
	HasMore bool
	// Total is how many a search matched.
	Total int
}

// Active lists the threads of a guild or channel that are not archived and that the actor can see, newest first.
func (s *Service) Active(ctx context.Context, actor account.Actor, place access.Place) ([]*models.Channel, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	if scope.Guild == nil {
		return nil, channel.ErrWrongType
	}
	threads, err := channel.ActiveThreads(ctx, s.DB, scope)
	elsewhere := func(t *models.Channel) bool { return scope.Channel != nil && t.ParentID != scope.Channel.ID }
	return slices.DeleteFunc(threads, elsewhere), err
}

// Shelf is one of a channel's lists of archived threads.
type Shelf int

// The shelves. Joined holds the actor's private threads.
const (
	Public Shelf = iota
	Private
	Joined
)

// ArchiveQuery pages a shelf: Joined by id, the others by when they were archived.
type ArchiveQuery struct {
	Shelf    Shelf
	Before   time.Time
	BeforeID models.ID
	Limit    int
}

// Archived lists archived threads, latest first.
func (s *Service) Archived(
	ctx context.Context, actor account.Actor, place access.Place, query ArchiveQuery,
) (Page, error) {
	scope, selected, err := s.visible(ctx, actor, place)
	if err != nil {
		return Page{}, err
	}
	if query.Shelf == Private && !scope.Can(models.ManageThreads) {
		return Page{}, access.ErrMissingPermission
	}
	selected.Where("archived AND (type = ?) = ?", models.PrivateThread, query.Shelf != Public)
	if !query.Before.IsZero() {
		selected.Where("archive_changed_at < ?", query.Before)
	}
	if query.Shelf == Joined {
		selected.Where(isJoined, actor.ID).Where("id < ?", cmp.Or(query.BeforeID, math.MaxInt64)).Order("id DESC")
	} else {
		selected.Order("archive_changed_at DESC")
	}
	return s.page(ctx, actor, selected, query.Limit)
}

// Search picks threads of one channel. It has Discord's field names.
type Search struct {
	// Name holds words that must all be in a thread's name.
	Name       string      `json:"name"`
	MinID      models.ID   `json:"min_id"`
	MaxID      models.ID   `json:"max_id"`
	TagIDs     []models.ID `json:"tag"`
	TagSetting string      `json:"tag_setting"`
	Archived   *bool       `json:"archived"`
	SortBy     string      `json:"sort_by"`
	SortOrder  string      `json:"sort_order"`
	Limit      int         `json:"limit"`
	Offset     int         `json:"offset"`
}

const byActivity = "coalesce(" + channel.LastMessage + ", id)"

// sortKeys ranks by relevance as by the least text beside the words sought.
var sortKeys = map[string]string{
	"": byActivity, "last_message_time": byActivity, "creation_time": "started_at",
	"archive_time": "archive_changed_at",
	"relevance":    "-length(name)",
}

// Search finds a channel's threads, archived or not.
func (s *Service) Search(ctx context.Context, actor account.Actor, place access.Place, search Search) (Page, error) {
	_, selected, err := s.visible(ctx, actor, place)
	if err != nil {
		return Page{}, err
	}
	key, order := sortKeys[search.SortBy], cmp.Or(search.SortOrder, "desc")
	var check fault.Check
	check.Length("name", search.Name, 0, channel.MaxName)
	check.Count("tag", len(search.TagIDs), 0, maxTags)
	channel.CheckTagSetting(&check, "tag_setting", search.TagSetting)
	check.That(key != "", "sort_by", "Must be last_message_time, creation_time, archive_time or relevance.")
	check.That(order == "asc" || order == "desc", "sort_order", "Must be asc or desc.")
	if check.Range("offset", search.Offset, 0, maxOffset); check.Err() != nil {
		return Page{}, check.Err()
	}
	search.filter(selected)
	total, err := selected.Count(ctx)
	if err != nil {
		return Page{}, err
	}
	page, err := s.page(ctx, actor, selected.OrderExpr(key+" "+order+", id DESC").
		Offset(int64(search.Offset)), search.Limit)
	page.Total = int(total)
	return page, err
}

func (s *Search) filter(selected *bun.SelectQuery) {
	selected.Where("id > ? AND id < ?", s.MinID, cmp.Or(s.MaxID, math.MaxInt64))
	for word := range strings.FieldsSeq(s.Name) {
		selected.Where("strpos(lower(name), lower(?)) > 0", word)
	}
	if s.Archived != nil {
		selected.Where("archived = ?", *s.Archived)
	}
	if len(s.TagIDs) > 0 && s.TagSetting == "match_all" {
		selected.Where("applied_tags @> ?", pgdialect.Array(s.TagIDs))
	} else if len(s.TagIDs) > 0 {
		selected.Where("applied_tags && ?", pgdialect.Array(s.TagIDs))
	}
}

// visible starts a query for the threads of a channel that the actor can see.
func (s *Service) visible(
	ctx context.Context, actor account.Actor, place access.Place,
) (*access.Scope, *bun.SelectQuery, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.ReadMessageHistory)
	if err != nil {
		return nil, nil, err
	} else if !scope.Channel.Type.HoldsThreads() {
		return nil, nil, channel.ErrWrongType
	}
	selected := s.DB.NewSelect().Model((*models.Channel)(nil)).Where("parent_id = ?", scope.Channel.ID)
	if !scope.Can(models.ManageThreads) {
		selected.Where("type <> ? OR "+isJoined, models.PrivateThread, actor.ID)
	}
	return scope, selected, nil
}

func (s *Service) page(
	ctx context.Context, actor account.Actor, selected *bun.SelectQuery, limit int,
) (page Page, err error) {
	var check fault.Check
	limit = cmp.Or(limit, defaultPage)
	if check.Range("limit", limit, 1, maxPage); check.Err() != nil {
		return page, check.Err()
	}
	var found []*models.Channel
	if err := selected.Limit(int64(limit+1)).Scan(ctx, &found); err != nil {
		return page, err
	}
	page.HasMore = len(found) > limit
	page.Threads, err = channel.Describe(ctx, s.DB, actor.ID, found[:min(len(found), limit)])
	return page, err
}
