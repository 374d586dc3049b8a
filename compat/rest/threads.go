package rest

import (
	"strings"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/thread"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) threadRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /channels/:channel/messages/:message/threads", a.startThread, httpapi.Created)
	httpapi.Handle(r, "POST /channels/:channel/threads", a.startThread, httpapi.Created,
		httpapi.Uploads(message.MaxUploads), httpapi.Limit(ratelimit.SendMessage))
	httpapi.Handle(r, "GET /guilds/:guild/threads/active", a.listActiveThreads)
	httpapi.Handle(r, "GET /channels/:channel/threads/active", a.listActiveThreads) // Version 9 has it.
	httpapi.Handle(r, "GET /channels/:channel/threads/archived/public", a.archivedThreads(thread.Public))
	httpapi.Handle(r, "GET /channels/:channel/threads/archived/private", a.archivedThreads(thread.Private))
	httpapi.Handle(r, "GET /channels/:channel/users/@me/threads/archived/private", a.archivedThreads(thread.Joined))
	httpapi.Handle(r, "GET /channels/:channel/threads/search", a.searchThreads)
	httpapi.Handle(r, "GET /channels/:channel/thread-members", a.listThreadMembers)
	httpapi.Handle(r, "GET /channels/:channel/thread-members/:user", a.getThreadMember)
	httpapi.Handle(r, "PUT /channels/:channel/thread-members/:user", a.addThreadMember)
	httpapi.Handle(r, "DELETE /channels/:channel/thread-members/:user", a.removeThreadMember)
}

type threadRequest struct {
	Name        string               `json:"name"`
	Type        models.ChannelType   `json:"type"`
	Invitable   *bool                `json:"invitable"`
	AutoArchive int                  `json:"auto_archive_duration"`
	SlowMode    *int                 `json:"rate_limit_per_user"`
	TagIDs      []models.ID          `json:"applied_tags"`
	Message     *wire.MessageRequest `json:"message"`
}

type startedThread struct {
	wire.Channel
	Message *wire.Message `json:"message,omitempty"`
}

func (a *api) startThread(c *httpapi.Call, in threadRequest) (startedThread, error) {
	if in.Type != 0 && !in.Type.IsThread() {
		return startedThread{}, fault.BadField("type", "Must be 10, 11 or 12.")
	}
	draft := thread.Draft{
		Name: in.Name, Private: in.Type == 0 || in.Type == models.PrivateThread, Invitable: in.Invitable,
		AutoArchive: in.AutoArchive, SlowMode: in.SlowMode, TagIDs: in.TagIDs,
		SourceID: models.Optional[models.ID]{Value: c.ID("message"), Set: c.Param("message") != ""},
	}
	if in.Message != nil {
		draft.First = new(in.Message.Draft(c.Files))
	}
	started, err := a.Threads.Start(c, c.Actor, place(c), draft)
	if err != nil {
		return startedThread{}, err
	}
	out := startedThread{Channel: a.wire(c).Channel(started.Thread)}
	if started.First != nil {
		out.Message = new(a.wire(c).Message(started.First))
	}
	return out, nil
}

func (in *channelPatch) threadPatch() thread.Patch {
	return thread.Patch{
		Name: unlessNull(in.Name), Archived: unlessNull(in.Archived), Locked: unlessNull(in.Locked),
		Invitable: unlessNull(in.Invitable), Pinned: in.flag(models.PinnedPost),
		AutoArchive: unlessNull(in.AutoArchive),
		SlowMode:    in.SlowMode, TagIDs: unlessNull(in.TagIDs),
	}
}

type threadPage struct {
	wire.ThreadList
	HasMore bool `json:"has_more"`
	Total   *int `json:"total_results,omitempty"`
}

func (a *api) listActiveThreads(c *httpapi.Call, _ httpapi.None) (threadPage, error) {
	threads, err := a.Threads.Active(c, c.Actor, place(c))
	return threadPage{ThreadList: a.wire(c).ThreadList(threads)}, err
}

type archiveQuery struct {
	// Before is a time, or an id for the threads that the caller has joined.
	Before string `json:"before"`
	Limit  int    `json:"limit"`
}

func (a *api) archivedThreads(shelf thread.Shelf) func(*httpapi.Call, archiveQuery) (threadPage, error) {
	return func(c *httpapi.Call, in archiveQuery) (threadPage, error) {
		query := thread.ArchiveQuery{Shelf: shelf, Limit: in.Limit}
		if id, err := models.ParseID(in.Before); err == nil && shelf == thread.Joined {
			query.BeforeID = id
		} else if (*wire.Time)(&query.Before).UnmarshalJSON([]byte(strings.Replace(in.Before, " 00:00", "Z", 1))) != nil {
			return threadPage{}, fault.BadField("before", "Must be an ISO 8601 time.")
		}
		page, err := a.Threads.Archived(c, c.Actor, place(c), query)
		return threadPage{ThreadList: a.wire(c).ThreadList(page.Threads), HasMore: page.HasMore}, err
	}
}

func (a *api) searchThreads(c *httpapi.Call, in thread.Search) (threadPage, error) {
	page, err := a.Threads.Search(c, c.Actor, place(c), in)
	return threadPage{a.wire(c).ThreadList(page.Threads), page.HasMore, &page.Total}, err
}

type threadMemberQuery struct {
	After      models.ID `json:"after"`
	Limit      int       `json:"limit"`
	WithMember bool      `json:"with_member"`
}

func (a *api) listThreadMembers(c *httpapi.Call, in threadMemberQuery) ([]wire.ThreadMember, error) {
	return shape.Many(a.wire(c).ThreadMember)(a.Threads.Members(c, c.Actor, place(c), thread.MemberQuery(in)))
}

func (a *api) getThreadMember(c *httpapi.Call, in threadMemberQuery) (wire.ThreadMember, error) {
	return shape.One(a.wire(c).ThreadMember)(a.Threads.Member(c, c.Actor, place(c), c.ID("user"), in.WithMember))
}

func (a *api) addThreadMember(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Threads.AddMember(c, c.Actor, place(c), c.ID("user")))
}

func (a *api) removeThreadMember(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Threads.RemoveMember(c, c.Actor, place(c), c.ID("user")))
}
