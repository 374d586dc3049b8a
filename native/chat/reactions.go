package chat

import (
	"cmp"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

// responderPage is how many reactors or voters are listed unless the caller asks for fewer.
const responderPage = 100

func (a *api) reactionRoutes(r *httpapi.Router, onMessage string) {
	doc, emoji := httpapi.Doc, onMessage+"/reactions/:emoji"
	httpapi.Handle(r, "PUT|POST "+emoji, a.addReaction, doc("React with an emoji or an :emote:."))
	httpapi.Handle(r, "DELETE "+emoji, a.removeReaction, doc("Remove your reaction."))
	httpapi.Handle(r, "GET "+emoji, a.listReactors, doc("List who reacted with an emoji."))
	httpapi.Handle(r, "DELETE "+emoji+"/:account", a.removeReaction, doc("Remove someone's reaction."))
	httpapi.Handle(r, "DELETE "+onMessage+"/reactions", a.clearReactions, doc("Remove all reactions."))
}

func (a *api) pollRoutes(r *httpapi.Router, onMessage string) {
	doc, poll := httpapi.Doc, onMessage+"/poll"
	httpapi.Handle(r, "PUT|POST "+poll+"/votes", a.castVote, doc("Set your answers to a poll."))
	httpapi.Handle(r, "GET "+poll+"/answers/:answer", a.listVoters, doc("List who chose an answer."))
	httpapi.Handle(r, "POST "+poll+"/expire", a.endPoll, doc("End one of your polls now."))
}

func (a *api) addReaction(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Messages.React(c, c.Actor, place(c), c.ID("message"), message.Native, c.Param("emoji")))
}

func (a *api) removeReaction(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	whose := c.Actor.ID
	if c.Param("account") != "" {
		whose = c.ID("account")
	}
	return dialect.Done(a.Messages.Unreact(c, c.Actor, place(c), c.ID("message"), c.Param("emoji"), whose))
}

func (a *api) clearReactions(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	return dialect.Done(a.Messages.ClearReactions(c, c.Actor, place(c), c.ID("message"), ""))
}

func (a *api) listReactors(c *httpapi.Call, page message.People) ([]view.PublicProfile, error) {
	page.Limit = cmp.Or(page.Limit, new(responderPage))
	accounts, err := a.Messages.Reactors(c, c.Actor, place(c), c.ID("message"), c.Param("emoji"), page)
	if err != nil {
		return nil, err
	}
	return shape.Many(a.view.PublicProfile)(a.Identities.ProfilesOf(c, accounts))
}

type pollVoteRequest struct {
	AnswerIDs []int `json:"answerIds"`
}

func (a *api) castVote(c *httpapi.Call, in pollVoteRequest) (view.Message, error) {
	if in.AnswerIDs == nil {
		return view.Message{}, fault.BadField("answer_ids", "This field is required; an empty list takes a vote back.")
	}
	return shape.One(a.view.Message)(a.Messages.Vote(c, c.Actor, place(c), c.ID("message"), in.AnswerIDs))
}

func (a *api) listVoters(c *httpapi.Call, page message.People) ([]view.PublicProfile, error) {
	page.Limit = cmp.Or(page.Limit, new(responderPage))
	accounts, err := a.Messages.Voters(c, c.Actor, place(c), c.ID("message"), c.ID("answer"), page)
	if err != nil {
		return nil, err
	}
	return shape.Many(a.view.PublicProfile)(a.Identities.ProfilesOf(c, accounts))
}

func (a *api) endPoll(c *httpapi.Call, _ httpapi.None) (view.Message, error) {
	return shape.One(a.view.Message)(a.Messages.EndPoll(c, c.Actor, place(c), c.ID("message")))
}
