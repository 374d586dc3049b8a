package rest

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/url"

	"github.com/guildhall-chat/guildhall/compat/foreign"
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/webhook"
	"github.com/guildhall-chat/guildhall/models"
)

// maxGitHubBody leaves room for a push, which lists every file of every commit.
const maxGitHubBody = 5 << 20

// incomingWebhooks serves the messages of an incoming webhook.
type incomingWebhooks struct{ *webhook.Service }

type webhookQuery struct {
	Wait           bool      `json:"wait"`
	ThreadID       models.ID `json:"thread_id"`
	WithComponents bool      `json:"with_components"`
}

func webhookCall(c *httpapi.Call) (call webhook.Call, wait bool, err error) {
	var query webhookQuery
	err = c.Query(&query)
	call = webhook.Call{Key: webhookKey(c), ThreadID: query.ThreadID, WithComponents: query.WithComponents}
	return call, query.Wait, err
}

type executeRequest struct {
	wire.MessageRequest
	Username   string      `json:"username"`
	AvatarURL  string      `json:"avatar_url"`
	ThreadName string      `json:"thread_name"`
	TagIDs     []models.ID `json:"applied_tags"`
}

// begin checks the token before a body is read.
func (w incomingWebhooks) begin(c *httpapi.Call) (call webhook.Call, wait bool, err error) {
	if _, err := w.Open(c, webhookKey(c)); err != nil {
		return call, false, err
	}
	return webhookCall(c)
}

func (w incomingWebhooks) execute(c *httpapi.Call) (*message.Posted, error) {
	call, wait, err := w.begin(c)
	if err != nil {
		return nil, err
	}
	var in executeRequest
	if err := c.Decode(&in); err != nil {
		return nil, err
	}
	if !wait {
		c.Status = http.StatusNoContent
	}
	return w.Execute(c, call, webhook.Post{
		Draft: in.Draft(c.Files), Username: in.Username, AvatarURL: in.AvatarURL,
		ThreadName: in.ThreadName, TagIDs: in.TagIDs,
	})
}

func (w incomingWebhooks) get(c *httpapi.Call) (*message.Posted, error) {
	call, _, err := webhookCall(c)
	if err != nil {
		return nil, err
	}
	return w.Message(c, call, c.ID("message"))
}

func (w incomingWebhooks) edit(c *httpapi.Call, patch message.Patch) (*message.Posted, error) {
	call, _, err := webhookCall(c)
	if err != nil {
		return nil, err
	}
	return w.EditMessage(c, call, c.ID("message"), patch)
}

func (w incomingWebhooks) remove(c *httpapi.Call) error {
	call, _, err := webhookCall(c)
	if err != nil {
		return err
	}
	return w.DeleteMessage(c, call, c.ID("message"))
}

// beginForeign reads the body of a Slack sender or of GitHub. Both may send their JSON as the form field "payload".
func (a *api) beginForeign(c *httpapi.Call, into any) (webhook.Call, error) {
	call, _, err := incomingWebhooks{a.Webhooks}.begin(c)
	if err != nil {
		return call, err
	}
	body, err := c.Body()
	if err != nil {
		return call, err
	}
	if form, _ := url.ParseQuery(string(body)); !json.Valid(body) && form.Has("payload") {
		body = []byte(form.Get("payload"))
	}
	c.Request.Header.Set("Content-Type", "application/json")
	c.Request.Body, c.Request.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
	return call, c.Decode(into)
}

// executeSlack answers with the bare word that Slack's clients look for.
func (a *api) executeSlack(c *httpapi.Call) error {
	var in foreign.Slack
	call, err := a.beginForeign(c, &in)
	if err != nil {
		return err
	}
	if _, err := a.Webhooks.Execute(c, call, in.Post()); err != nil {
		return err
	}
	c.Writer.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = io.WriteString(c.Writer, "ok") // A caller who has gone cannot be told.
	return nil
}

func (a *api) executeGitHub(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	var in foreign.GitHub
	call, err := a.beginForeign(c, &in)
	if err != nil {
		return done(err)
	}
	event := c.Request.Header.Get("X-GitHub-Event")
	if event == "" {
		return done(fault.ErrInvalid.Saying("The X-GitHub-Event header is missing."))
	}
	if post, shown := in.Post(event); shown {
		_, err = a.Webhooks.Execute(c, call, post)
	}
	return done(err)
}
