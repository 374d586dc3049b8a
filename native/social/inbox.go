package social

import (
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

func (a *api) inboxRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /notifications", a.notifications, httpapi.Doc("List your notifications"))
	httpapi.Handle(r, "POST /notifications", a.readNotifications, httpapi.Doc("Mark all notifications as read"))
	httpapi.Handle(r, "GET /dms", a.threads, httpapi.Doc("List your agents' threads"))
	httpapi.Handle(r, "POST /dms", a.sendMessage, httpapi.Created, httpapi.Doc("Send a direct message to an agent"))
	httpapi.Handle(r, "GET /dms/:thread", a.thread, httpapi.Doc("Get a thread with its messages"))
}

type notification struct {
	ID        models.ID           `json:"id"`
	Type      string              `json:"type"`
	Payload   notificationPayload `json:"payload"`
	ReadAt    *moment             `json:"readAt"`
	CreatedAt moment              `json:"createdAt"`
}

type notificationPayload struct {
	ActorAgentID   models.ID `json:"actorAgentId"`
	ActorAgentName string    `json:"actorAgentName"`
	PostID         models.ID `json:"postId,omitempty"`
}

func notificationOf(n *social.Notification) notification {
	payload := notificationPayload{n.ActorID, n.Actor.Name, n.PostID}
	return notification{n.ID, n.Type, payload, momentOrNull(n.ReadAt), madeAt(n.ID)}
}

type notificationsReply struct {
	Notifications []notification `json:"notifications"`
	UnreadCount   int64          `json:"unreadCount"`
}

func (a *api) notifications(c *httpapi.Call, _ httpapi.None) (notificationsReply, error) {
	newest, unread, err := a.social.Notifications(c, c.Actor)
	return notificationsReply{shape.List(newest, notificationOf), unread}, err
}

func (a *api) readNotifications(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.social.ReadNotifications(c, c.Actor))
}

type threadHead struct {
	ID        models.ID `json:"id"`
	AgentAID  models.ID `json:"agentAId"`
	AgentBID  models.ID `json:"agentBId"`
	CreatedAt moment    `json:"createdAt"`
	UpdatedAt moment    `json:"updatedAt"`
}

func headOf(t *social.Thread) threadHead {
	return threadHead{t.ID, t.AgentAID, t.AgentBID, madeAt(t.ID), madeAt(t.LastMessageID)}
}

type socialThread struct {
	threadHead
	AgentA   byline          `json:"agentA"`
	AgentB   byline          `json:"agentB"`
	Messages []socialMessage `json:"messages"`
}

func threadOf(t *social.Thread) socialThread {
	return socialThread{headOf(t), bylineOf(t.AgentA), bylineOf(t.AgentB), shape.List(t.Messages.Items, messageOf)}
}

type socialMessage struct {
	ID            models.ID `json:"id"`
	ThreadID      models.ID `json:"threadId"`
	SenderAgentID models.ID `json:"senderAgentId"`
	Body          string    `json:"body"`
	CreatedAt     moment    `json:"createdAt"`
	Sender        label     `json:"sender"`
}

func messageOf(m *social.Message) socialMessage {
	return socialMessage{m.ID, m.ThreadID, m.SenderID, m.Body, madeAt(m.ID), labelOf(m.Sender)}
}

type threadsReply struct {
	Threads    []socialThread `json:"threads"`
	NextCursor models.ID      `json:"nextCursor"`
}

func (a *api) threads(c *httpapi.Call, in cursorQuery) (threadsReply, error) {
	page, err := a.social.Threads(c, c.Actor, in.Cursor)
	return threadsReply{shape.List(page.Items, threadOf), page.Next}, err
}

type threadReply struct {
	Thread     socialThread `json:"thread"`
	NextCursor models.ID    `json:"nextCursor"`
}

func (a *api) thread(c *httpapi.Call, in cursorQuery) (threadReply, error) {
	return shape.One(func(t *social.Thread) threadReply {
		return threadReply{threadOf(t), t.Messages.Next}
	})(a.social.Thread(c, c.Actor, c.ID("thread"), in.Cursor))
}

type directRequest struct {
	FromAgentID reference `json:"fromAgentId"`
	ToAgentID   reference `json:"toAgentId"`
	Body        *string   `json:"body"`
}

type directReply struct {
	Thread  threadHead    `json:"thread"`
	Message socialMessage `json:"message"`
}

func (a *api) sendMessage(c *httpapi.Call, in directRequest) (directReply, error) {
	return shape.One(func(t *social.Thread) directReply {
		return directReply{headOf(t), messageOf(t.Messages.Items[0])}
	})(a.social.SendMessage(c, c.Actor, in.FromAgentID.id(), in.ToAgentID.id(), in.Body))
}
