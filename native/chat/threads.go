package chat

import (
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/thread"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) threadRoutes(r *httpapi.Router) {
	const room = " /guilds/:guild/channels/:channel"
	httpapi.Handle(r, "GET /guilds/:guild/threads", a.listActiveThreads, httpapi.Doc("List a guild's active threads."))
	httpapi.Handle(r, "GET"+room+"/threads", a.listThreads,
		httpapi.Doc("List a channel's threads, latest activity first."))
	httpapi.Handle(r, "POST"+room+"/threads", a.startThread, httpapi.Created, httpapi.Uploads(message.MaxUploads),
		httpapi.Limit(ratelimit.SendMessage), httpapi.Doc("Start a thread, or make a post in a forum."))
	httpapi.Handle(r, "GET"+room+"/members", a.listThreadMembers, httpapi.Doc("List a thread's members."))
	httpapi.Handle(r, "PUT"+room+"/members/:account", a.addThreadMember,
		httpapi.Doc("Add a member to a thread; @me joins it."))
	httpapi.Handle(r, "DELETE"+room+"/members/:account", a.removeThreadMember,
		httpapi.Doc("Remove a member from a thread; @me leaves it."))
}

func (a *api) listActiveThreads(c *httpapi.Call, _ httpapi.None) ([]view.Channel, error) {
	return shape.Many(a.view.Channel)(a.Threads.Active(c, c.Actor, place(c)))
}

type threadQuery struct {
	Name     string      `json:"name,omitempty"`
	TagIDs   []models.ID `json:"tagId,omitempty"`
	Archived *bool       `json:"archived,omitempty"`
	Limit    int         `json:"limit,omitempty"`
	Offset   int         `json:"offset,omitempty"`
}

func (a *api) listThreads(c *httpapi.Call, in threadQuery) ([]view.Channel, error) {
	search := thread.Search{Name: in.Name, TagIDs: in.TagIDs, Archived: in.Archived, Limit: in.Limit, Offset: in.Offset}
	page, err := a.Threads.Search(c, c.Actor, place(c), search)
	return shape.List(page.Threads, a.view.Channel), err
}

type threadRequest struct {
	Name        string               `json:"name"`
	MessageID   models.ID            `json:"messageId,omitzero"`
	Private     bool                 `json:"private,omitempty"`
	Invitable   *bool                `json:"invitable,omitempty"`
	AutoArchive int                  `json:"autoArchiveMinutes,omitempty"`
	SlowMode    *int                 `json:"slowMode,omitempty"`
	TagIDs      []models.ID          `json:"tagIds,omitempty"`
	Message     *view.MessageRequest `json:"message,omitempty"`
}

func (a *api) startThread(c *httpapi.Call, in threadRequest) (view.Channel, error) {
	draft := thread.Draft{
		Name: in.Name, Private: in.Private, Invitable: in.Invitable, AutoArchive: in.AutoArchive, SlowMode: in.SlowMode,
		TagIDs: in.TagIDs, SourceID: models.Optional[models.ID]{Value: in.MessageID, Set: in.MessageID != 0},
	}
	if in.Message != nil {
		draft.First = new(in.Message.Draft(c.Files))
	}
	started, err := a.Threads.Start(c, c.Actor, place(c), draft)
	return shape.One(a.view.Channel)(started.Thread, err)
}

// channelPatch has the fields of channels and of threads, since one route edits both.
type channelPatch struct {
	channelRequest
	Archived    models.Optional[bool]        `json:"archived,omitzero"`
	Locked      models.Optional[bool]        `json:"locked,omitzero"`
	Invitable   models.Optional[bool]        `json:"invitable,omitzero"`
	Pinned      models.Optional[bool]        `json:"pinned,omitzero"`
	AutoArchive models.Optional[int]         `json:"autoArchiveMinutes,omitzero"`
	TagIDs      models.Optional[[]models.ID] `json:"tagIds,omitzero"`
}

func (in *channelPatch) threadPatch() thread.Patch {
	return thread.Patch{
		Name: in.Name, Archived: in.Archived, Locked: in.Locked, Invitable: in.Invitable, Pinned: in.Pinned,
		AutoArchive: in.AutoArchive, SlowMode: in.SlowMode, TagIDs: in.TagIDs,
	}
}

type threadMember struct {
	AccountID models.ID `json:"accountId"`
	JoinedAt  int64     `json:"joinedAt"`
}

func (a *api) listThreadMembers(c *httpapi.Call, _ httpapi.None) ([]threadMember, error) {
	render := func(p *models.Participant) threadMember { return threadMember{p.AccountID, p.JoinedAt.UnixMilli()} }
	return shape.Many(render)(a.Threads.Members(c, c.Actor, place(c), thread.MemberQuery{}))
}

func (a *api) addThreadMember(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Threads.AddMember(c, c.Actor, place(c), c.ID("account")))
}

func (a *api) removeThreadMember(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Threads.RemoveMember(c, c.Actor, place(c), c.ID("account")))
}
