package message

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	searchPage     = 25
	maxOffset      = 9975
	maxSearchText  = 1024
	maxSearchIDs   = 100
	maxSearchRooms = 500
	// maxCounted is where counting stops, since no page lies beyond it.
	maxCounted = maxOffset + searchPage
)

// Query is a search, with Discord's field names. A list matches any of its items, except that every one of Has must
// hold. In Has and AuthorTypes a leading "-" excludes.
type Query struct {
	Content           string      `json:"content"`
	ChannelIDs        []models.ID `json:"channel_id"`
	AuthorIDs         []models.ID `json:"author_id"`
	AuthorTypes       []string    `json:"author_type"`
	Mentions          []models.ID `json:"mentions"`
	MentionRoles      []models.ID `json:"mentions_role_id"`
	MentionEveryone   *bool       `json:"mention_everyone"`
	RepliedToUsers    []models.ID `json:"replied_to_user_id"`
	RepliedToMessages []models.ID `json:"replied_to_message_id"`
	Pinned            *bool       `json:"pinned"`
	Has               []string    `json:"has"`
	LinkHosts         []string    `json:"link_hostname"`
	Filenames         []string    `json:"attachment_filename"`
	Extensions        []string    `json:"attachment_extension"`
	// EmbedTypes and EmbedProviders describe link previews, of which there are none.
	EmbedTypes     []string  `json:"embed_type"`
	EmbedProviders []string  `json:"embed_provider"`
	MinID          models.ID `json:"min_id"`
	MaxID          models.ID `json:"max_id"`
	IncludeNSFW    bool      `json:"include_nsfw"`

	SortBy    string `json:"sort_by"`
	SortOrder string `json:"sort_order"`
	Offset    int    `json:"offset"`
	Limit     *int   `json:"limit"`
}

// Results is a page of a search.
type Results struct {
	Messages []*Posted
	Total    int
	// Threads is those that hold any of the messages.
	Threads []*models.Channel
}

// Search finds messages in a guild, a channel or a conversation, wherever the actor may read history.
func (s *Service) Search(ctx context.Context, actor account.Actor, place access.Place, q Query) (*Results, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	limit, err := pageSize(q.Limit, searchPage, searchPage)
	if err = cmp.Or(err, q.check()); err != nil {
		return nil, err
	}
	matching := func(query *bun.SelectQuery) *bun.SelectQuery {
		return q.filter(withinReach(query, scope, q.IncludeNSFW).Where(visibleTo, actor.ID))
	}
	var rows []*models.Message
	err = q.sort(matching(s.DB.NewSelect().Model(&rows))).Offset(int64(q.Offset)).Limit(int64(limit)).Scan(ctx)
	if err != nil {
		return nil, err
	}
	results := &Results{Total: len(rows)}
	if q.Offset > 0 || len(rows) == limit {
		all := matching(s.DB.NewSelect().Model((*models.Message)(nil)).ColumnExpr("1")).Limit(maxCounted)
		if err := s.DB.NewRaw("SELECT count(*) FROM (?) matches", all).Scan(ctx, &results.Total); err != nil {
			return nil, err
		}
	}
	if results.Messages, err = s.present(ctx, actor.ID, rows); err != nil || len(rows) == 0 {
		return results, err
	}
	rooms := shape.List(rows, func(m *models.Message) models.ID { return m.ChannelID })
	err = s.DB.NewSelect().Model(&results.Threads).Where("id IN ? AND type IN ?", bun.Tuple(rooms), threadTypes).Scan(ctx)
	return results, err
}

// MergeWords moves new messages' words into the body of the search index, so that no send has to.
// They can be found before that too.
func (s *Service) MergeWords(ctx context.Context) error {
	_, err := s.DB.ExecContext(ctx, "SELECT gin_clean_pending_list('messages_words')")
	return err
}

var threadTypes = bun.Tuple([]models.ChannelType{models.AnnouncementThread, models.PublicThread, models.PrivateThread})

func readsHistory(held models.Permissions, channel *models.Channel) bool {
	return held.Has(models.ViewChannel|models.ReadMessageHistory) && (!channel.Type.IsVoice() || held.Has(models.Connect))
}

// withinReach narrows a query to the scope's channel, or to the channels and threads that can be read in its guild.
func withinReach(query *bun.SelectQuery, scope *access.Scope, nsfw bool) *bun.SelectQuery {
	if scope.Channel != nil {
		return query.Where("channel_id = ? AND ?", scope.Channel.ID, readsHistory(scope.Permissions, scope.Channel))
	}
	readable, moderated := []models.ID{}, []models.ID{}
	for _, channel := range scope.Guild.Channels {
		if held := scope.PermissionsIn(channel); readsHistory(held, channel) && (nsfw || !channel.NSFW) {
			if readable = append(readable, channel.ID); held.Has(models.ManageThreads) {
				moderated = append(moderated, channel.ID)
			}
		}
	}
	return query.Where(`channel_id = ANY (?0::bigint[] || ARRAY(
		SELECT t.id FROM channels t WHERE t.parent_id = ANY (?0::bigint[]) AND t.type IN ?1 AND (
			t.type <> ?2 OR t.parent_id = ANY (?3::bigint[]) OR
			EXISTS (SELECT FROM participants p WHERE p.channel_id = t.id AND p.account_id = ?4))))`,
		pgdialect.Array(readable), threadTypes, models.PrivateThread, pgdialect.Array(moderated), scope.Actor.ID)
}

const (
	byWebhook = "(extra -> 'webhook' IS NOT NULL AND extra -> 'interaction' IS NULL)"
	// anyFile starts a condition on a file f of the message.
	anyFile = "EXISTS (SELECT FROM jsonb_array_elements(attachments) f WHERE "
)

var authorTypes = map[string]string{
	"user": "author_type = 'human'", "bot": "author_type = 'agent' AND NOT " + byWebhook, "webhook": byWebhook,
}

var hasTypes = map[string]string{
	"image": anyFile + "f ->> 'content_type' LIKE 'image/%') OR " +
		"jsonb_path_exists(extra, '$.embeds[*].image') OR jsonb_path_exists(extra, '$.embeds[*].thumbnail')",
	"sound":    anyFile + "f ->> 'content_type' LIKE 'audio/%')",
	"video":    anyFile + "f ->> 'content_type' LIKE 'video/%')",
	"file":     "attachments IS NOT NULL",
	"sticker":  "extra -> 'stickers' IS NOT NULL",
	"embed":    "extra -> 'embeds' IS NOT NULL",
	"link":     "content ~* 'http(s|)://[^[:space:]]'",
	"poll":     "extra -> 'poll' IS NOT NULL",
	"snapshot": "extra -> 'snapshot' IS NOT NULL",
}

func (q *Query) check() error {
	var check fault.Check
	check.Length("content", q.Content, 0, maxSearchText)
	check.Range("offset", q.Offset, 0, maxOffset)
	check.Count("channel_id", len(q.ChannelIDs), 0, maxSearchRooms)
	for name, n := range map[string]int{
		"author_id": len(q.AuthorIDs), "author_type": len(q.AuthorTypes), "mentions": len(q.Mentions),
		"mentions_role_id": len(q.MentionRoles), "replied_to_user_id": len(q.RepliedToUsers),
		"replied_to_message_id": len(q.RepliedToMessages), "has": len(q.Has), "link_hostname": len(q.LinkHosts),
		"attachment_filename": len(q.Filenames), "attachment_extension": len(q.Extensions),
	} {
		check.Count(name, n, 0, maxSearchIDs)
	}
	for _, name := range q.AuthorTypes {
		check.That(authorTypes[strings.TrimPrefix(name, "-")] != "", "author_type", "Must be user, bot or webhook.")
	}
	for _, name := range q.Has {
		check.That(hasTypes[strings.TrimPrefix(name, "-")] != "", "has",
			"Must be image, sound, video, file, sticker, embed, link, poll or snapshot.")
	}
	check.That(slices.Contains([]string{"", "timestamp", "relevance"}, q.SortBy), "sort_by",
		"Must be timestamp or relevance.")
	check.That(slices.Contains([]string{"", "asc", "desc"}, q.SortOrder), "sort_order", "Must be asc or desc.")
	return check.Err()
}

func (q *Query) filter(query *bun.SelectQuery) *bun.SelectQuery {
	if strings.TrimSpace(q.Content) != "" {
		query.Where("message_words(content, extra) @@ websearch_to_tsquery('simple', ?)", q.Content)
	}
	texts := func(ids []models.ID) []string { return shape.List(ids, models.ID.String) }
	lower := func(names []string) []string { return shape.List(names, strings.ToLower) }
	anyOf(query, "channel_id IN ?", q.ChannelIDs)
	anyOf(query, "author_account_id IN ?", q.AuthorIDs)
	anyOf(query, "reply_to_id IN ?", q.RepliedToMessages)
	anyOf(query, `EXISTS (SELECT FROM messages r
		WHERE r.channel_id = message.channel_id AND r.id = message.reply_to_id AND r.author_account_id IN ?)`,
		q.RepliedToUsers)
	anyOf(query, "EXISTS (SELECT FROM jsonb_array_elements(extra -> 'mentions') u WHERE u ->> 'AccountID' IN ?)",
		texts(q.Mentions))
	anyOf(query, "EXISTS (SELECT FROM jsonb_array_elements_text(extra -> 'roles') r WHERE r IN ?)", texts(q.MentionRoles))
	anyOf(query, "EXISTS (SELECT FROM regexp_matches(lower(content), '://([[:alnum:].-]+)', 'g') h WHERE h[1] IN ?)",
		lower(q.LinkHosts))
	anyOf(query, anyFile+"lower(f ->> 'filename') IN ?)", lower(q.Filenames))
	anyOf(query, anyFile+"lower(substring(f ->> 'filename' FROM '[.]([^.]+)$')) IN ?)", lower(q.Extensions))
	anyOf(query, "EXISTS (SELECT FROM jsonb_array_elements(extra -> 'embeds') e WHERE e ->> 'type' IN ?)", q.EmbedTypes)
	if len(q.EmbedProviders) > 0 {
		query.Where("false")
	}
	if q.MentionEveryone != nil {
		query.Where("(extra -> 'everyone' IS NOT NULL) = ?", *q.MentionEveryone)
	}
	if q.Pinned != nil {
		query.Where("(pinned_at IS NOT NULL) = ?", *q.Pinned)
	}
	if q.MaxID != 0 {
		query.Where("id < ?", q.MaxID)
	}
	choose(query, hasTypes, q.Has, " AND ")
	choose(query, authorTypes, q.AuthorTypes, " OR ")
	return query.Where("id > ?", q.MinID)
}

func anyOf[T any](query *bun.SelectQuery, condition string, items []T) {
	if len(items) > 0 {
		query.Where(condition, bun.Tuple(items))
	}
}

// choose excludes each name that starts with "-", and requires the others, joined by an operator.
func choose(query *bun.SelectQuery, conditions map[string]string, names []string, operator string) {
	var wanted []string
	for _, name := range names {
		if name, excluded := strings.CutPrefix(name, "-"); excluded {
			query.Where("(" + conditions[name] + ") IS NOT TRUE")
		} else {
			wanted = append(wanted, "("+conditions[name]+")")
		}
	}
	if len(wanted) > 0 {
		query.Where(strings.Join(wanted, operator))
	}
}

func (q *Query) sort(query *bun.SelectQuery) *bun.SelectQuery {
	switch {
	case q.SortBy == "relevance" && q.Content != "":
		query.OrderExpr("ts_rank(message_words(content, extra), websearch_to_tsquery('simple', ?)) DESC", q.Content)
	case q.SortOrder == "asc":
		return query.Order("id")
	}
	return query.Order("id DESC")
}
