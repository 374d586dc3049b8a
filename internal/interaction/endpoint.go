package interaction

import (
	"context"
	"crypto/ed25519"
	"encoding/hex"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/outbound"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

// maxEndpointReply leaves room for an answer with one file of the largest size.
const maxEndpointReply = media.MaxSize + 1<<20

var errEndpoint = fault.BadField("interactions_endpoint_url",
	"The endpoint must answer a signed PING with a PONG, and refuse a PING whose signature is wrong.")

// Codec is the dialect of interactions endpoints.
type Codec interface {
	Encode(*Invocation) ([]byte, error)
	Decode(*outbound.Reply) (Answer, error)
}

// post sends body, signed with key as Discord signs it.
func (s *Service) post(ctx context.Context, url string, key ed25519.PrivateKey, body []byte) (*outbound.Reply, error) {
	stamp := strconv.FormatInt(time.Now().Unix(), 10)
	header := http.Header{}
	header.Set("Content-Type", "application/json")
	header.Set("X-Signature-Timestamp", stamp)
	header.Set("X-Signature-Ed25519", hex.EncodeToString(ed25519.Sign(key, append([]byte(stamp), body...))))
	return s.Outbound.Post(ctx, outbound.Request{
		URL: url, Header: header, Body: body, Timeout: answerWindow, MaxReply: maxEndpointReply,
	})
}

// callEndpoint posts an invocation and takes the reply as its answer. A failure leaves the person to time out.
func (s *Service) callEndpoint(ctx context.Context, app *application.Application, invocation *Invocation) {
	ctx, cancel := context.WithTimeout(ctx, 2*abandonedAfter)
	defer cancel()
	if err := s.exchangeByHTTP(ctx, app, invocation); err != nil && !errors.Is(err, ErrAnswered) {
		s.Log.Info("an interactions endpoint gave no usable answer", "application", app.ID, "error", err)
	}
}

func (s *Service) exchangeByHTTP(ctx context.Context, app *application.Application, invocation *Invocation) error {
	body, err := s.Endpoints.Encode(invocation)
	if err != nil {
		return err
	}
	reply, err := s.post(ctx, app.InteractionsURL, app.PrivateKey, body)
	switch {
	case err != nil: // The cause would name the URL, which may hold a secret.
		return errors.New("the request failed or took too long")
	case !reply.OK():
		return fmt.Errorf("status %d", reply.Status)
	case reply.Status == http.StatusAccepted || len(reply.Body) == 0: // It will use the callback route.
		return nil
	}
	answer, err := s.Endpoints.Decode(reply)
	if err == nil {
		_, err = s.Answer(ctx, Key{invocation.ID, invocation.Token}, answer)
	}
	return err
}

// VerifyEndpoint checks that an application's URL answers a PING and refuses a forged one.
func (s *Service) VerifyEndpoint(ctx context.Context, app *application.Application) error {
	agent, err := s.Accounts.Get(ctx, app.ID)
	if err != nil {
		return err
	}
	ping, err := s.Endpoints.Encode(&Invocation{
		ID: s.IDs.Next(), Type: models.PingInteraction, ApplicationID: app.ID, User: agent,
		Token: tokenPrefix + seal.Random(tokenSecret),
	})
	if err != nil {
		return err
	}
	reply, err := s.post(ctx, app.InteractionsURL, app.PrivateKey, ping)
	if err != nil || !reply.OK() {
		return errEndpoint
	}
	if answer, err := s.Endpoints.Decode(reply); err != nil || answer.Type != pong {
		return errEndpoint
	}
	_, otherKey, err := ed25519.GenerateKey(nil)
	if err != nil {
		return err
	}
	if reply, err = s.post(ctx, app.InteractionsURL, otherKey, ping); err != nil || reply.OK() {
		return errEndpoint
	}
	return nil
}
