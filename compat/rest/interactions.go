package rest

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/interaction"
	"github.com/guildhall-chat/guildhall/internal/outbound"
	"github.com/guildhall-chat/guildhall/internal/shape"
)

func (a *api) interactionRoutes(r *httpapi.Router) {
	a.Interactions.Endpoints = endpointCodec{wire.Renderer{PublicURL: a.Settings.PublicURL, Version: defaultVersion}}
	a.commandRoutes(r)
	a.webhookMessageRoutes(r)
	// Discord names no bucket here. hikari, told of one, would queue all of a bot's answers behind each other.
	httpapi.Handle(r, "POST /interactions/:interaction/:token/callback", a.answerInteraction,
		append(tokenRoute(), httpapi.QuietLimit)...)
}

func (a *api) answerInteraction(c *httpapi.Call, in wire.CallbackRequest) (out wire.CallbackResult, err error) {
	var query struct {
		WithResponse bool `json:"with_response"`
	}
	if err := c.Query(&query); err != nil {
		return out, err
	}
	if !query.WithResponse {
		c.Status = http.StatusNoContent
	}
	key := interaction.Key{ID: c.ID("interaction"), Token: c.Param("token")}
	outcome, err := a.Interactions.Answer(c, key, in.Answer(c.Files))
	return shape.One(a.wire(c).CallbackResult)(outcome, underData(err))
}

// underData moves an answer's problems to where its fields are in the request.
func underData(err error) error {
	problem, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	}
	moved := *problem
	moved.Fields = shape.List(problem.Fields, func(field fault.Field) fault.Field {
		if field.Path != "type" {
			field.Path = "data." + field.Path
		}
		return field
	})
	return &moved
}

// endpointCodec speaks to bots that take interactions by HTTP.
type endpointCodec struct{ wire.Renderer }

// Encode implements interaction.Codec.
func (e endpointCodec) Encode(invocation *interaction.Invocation) ([]byte, error) {
	return json.Marshal(e.Interaction(invocation))
}

// Decode implements interaction.Codec. The reply is JSON, or a multipart form with files.
func (endpointCodec) Decode(reply *outbound.Reply) (answer interaction.Answer, err error) {
	payload, files := reply.Body, []*httpapi.File(nil)
	if _, params, _ := mime.ParseMediaType(reply.Header.Get("Content-Type")); params["boundary"] != "" {
		if payload, files, err = splitForm(multipart.NewReader(bytes.NewReader(payload), params["boundary"])); err != nil {
			return answer, err
		}
	}
	var in wire.CallbackRequest
	err = httpapi.DecodeJSON(payload, &in)
	return in.Answer(files), err
}

func splitForm(form *multipart.Reader) (payload []byte, files []*httpapi.File, err error) {
	for {
		part, err := form.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF is a body cut short.
			return payload, files, nil
		} else if err != nil {
			return nil, nil, err
		}
		data, err := io.ReadAll(part)
		switch {
		case err != nil:
			return nil, nil, err
		case part.FormName() == "payload_json":
			payload = data
		case part.FileName() != "":
			files = append(files, &httpapi.File{
				Field: part.FormName(), Name: part.FileName(), Size: int64(len(data)), Content: bytes.NewReader(data),
			})
		}
	}
}
