package account

import (
	"github.com/guildhall-chat/guildhall/internal/friend"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/presence"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) friendRoutes(r *httpapi.Router) {
	decision := httpapi.Limit(ratelimit.FriendDecision)
	httpapi.Handle(r, "GET /friends", a.listFriends, httpapi.Doc("List the caller's friends."))
	httpapi.Handle(r, "GET /friends/requests", a.listFriendRequests, httpapi.Doc("List pending friend requests."))
	httpapi.Handle(r, "POST /friends/requests", a.requestFriend, httpapi.Limit(ratelimit.FriendRequest),
		httpapi.Doc("Send a friend request."))
	httpapi.Handle(r, "POST /friends/requests/:request/accept", a.acceptFriend, decision,
		httpapi.Doc("Accept a friend request."))
	httpapi.Handle(r, "POST /friends/requests/:request/decline", a.declineFriend, decision,
		httpapi.Doc("Decline a friend request, or take one back."))
	httpapi.Handle(r, "DELETE /friends/:account", a.removeFriend, decision, httpapi.Doc("End a friendship."))
}

type friendProfile struct {
	view.PublicProfile
	AccountID models.ID       `json:"accountId"`
	Status    presence.Status `json:"status"`
	Since     int64           `json:"since"`
}

func (a *api) listFriends(c *httpapi.Call, _ httpapi.None) ([]friendProfile, error) {
	return shape.Many(func(link friend.Link) friendProfile {
		return friendProfile{a.view.PublicProfile(link.Other), link.Other.ID, link.Status, link.AcceptedAt.UnixMilli()}
	})(a.Friends.Friends(c, c.Actor))
}

type pendingRequest struct {
	ID        models.ID          `json:"id"`
	AccountID models.ID          `json:"accountId"`
	Account   view.PublicProfile `json:"account"`
	CreatedAt int64              `json:"createdAt"`
}

type pendingRequests struct {
	Incoming []pendingRequest `json:"incoming"`
	Outgoing []pendingRequest `json:"outgoing"`
}

func (a *api) listFriendRequests(c *httpapi.Call, _ httpapi.None) (pendingRequests, error) {
	links, err := a.Friends.Requests(c, c.Actor)
	pending := pendingRequests{Incoming: []pendingRequest{}, Outgoing: []pendingRequest{}}
	for _, link := range links {
		request := pendingRequest{link.ID, link.Other.ID, a.view.PublicProfile(link.Other), link.ID.Time().UnixMilli()}
		if link.Incoming {
			pending.Incoming = append(pending.Incoming, request)
		} else {
			pending.Outgoing = append(pending.Outgoing, request)
		}
	}
	return pending, err
}

type friendRequest struct {
	AccountID models.ID `json:"accountId,omitzero"`
	Handle    string    `json:"handle,omitempty"`
}

type friendOutcome struct {
	Status string `json:"status"`
}

func (a *api) requestFriend(c *httpapi.Call, in friendRequest) (friendOutcome, error) {
	accepted, err := a.Friends.Request(c, c.Actor, in.AccountID, in.Handle)
	if accepted {
		return friendOutcome{"accepted"}, err
	}
	return friendOutcome{"requested"}, err
}

func (a *api) acceptFriend(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Friends.Accept(c, c.Actor, c.ID("request")))
}

func (a *api) declineFriend(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Friends.Decline(c, c.Actor, c.ID("request")))
}

func (a *api) removeFriend(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Friends.Remove(c, c.Actor, c.ID("account")))
}
