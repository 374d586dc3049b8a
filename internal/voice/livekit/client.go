// Package livekit speaks the little of LiveKit's server API that voice needs: tokens, room calls and webhooks.
package livekit

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

const (
	callTimeout = 5 * time.Second
	maxReply    = 8 << 20
)

// ErrDown marks a 5xx answer, which unlike a refusal passes by itself.
var ErrDown = errors.New("LiveKit is down")

// Client is one LiveKit deployment. The operator chose its address, so the rules for users' URLs do not apply.
type Client struct {
	// URL is what participants connect to.
	URL         string
	Key, Secret string
}

// Permission is what a participant may do.
type Permission struct {
	Subscribe bool `json:"can_subscribe"`
	Publish   bool `json:"can_publish"`
	Data      bool `json:"can_publish_data"`
	// Sources narrows Publish, unless it is empty.
	Sources []string `json:"can_publish_sources,omitempty"`
}

// Equal reports whether both allow the same.
func (p Permission) Equal(other Permission) bool {
	return p.Subscribe == other.Subscribe && p.Publish == other.Publish && slices.Equal(p.Sources, other.Sources)
}

// Participant is one connection to a room.
type Participant struct {
	Identity   string     `json:"identity"`
	SID        string     `json:"sid"`
	Permission Permission `json:"permission"`
}

type grant struct {
	Room      string   `json:"room,omitempty"`
	Join      bool     `json:"roomJoin,omitempty"`
	Admin     bool     `json:"roomAdmin,omitempty"`
	List      bool     `json:"roomList,omitempty"`
	Subscribe bool     `json:"canSubscribe"`
	Publish   bool     `json:"canPublish"`
	Data      bool     `json:"canPublishData"`
	Sources   []string `json:"canPublishSources,omitempty"`
}

type claims struct {
	jwt.RegisteredClaims
	Name  string `json:"name,omitempty"`
	Video grant  `json:"video"`
	// SHA256 is a webhook's hash of its body.
	SHA256 string `json:"sha256,omitempty"`
}

func (c *Client) sign(token claims, expires time.Time) (string, error) {
	now := jwt.NewNumericDate(time.Now())
	token.Issuer, token.IssuedAt, token.NotBefore, token.ExpiresAt = c.Key, now, now, jwt.NewNumericDate(expires)
	return jwt.NewWithClaims(jwt.SigningMethodHS256, token).SignedString([]byte(c.Secret))
}

// JoinToken returns the token with which a participant enters a room. It takes no network call.
func (c *Client) JoinToken(room, identity, name string, may Permission, expires time.Time) (string, error) {
	video := grant{Room: room, Join: true, Subscribe: may.Subscribe, Publish: may.Publish, Data: may.Data}
	for _, source := range may.Sources { // A token spells in lower case what the room service spells in upper.
		video.Sources = append(video.Sources, strings.ToLower(source))
	}
	return c.sign(claims{RegisteredClaims: jwt.RegisteredClaims{Subject: identity}, Name: name, Video: video}, expires)
}

type request struct {
	Room       string      `json:"room,omitempty"`
	Identity   string      `json:"identity,omitempty"`
	Permission *Permission `json:"permission,omitempty"`
}

type reply struct {
	Code         string        `json:"code"`
	Rooms        []Room        `json:"rooms"`
	Participants []Participant `json:"participants"`
}

// Room names a room.
type Room struct {
	Name string `json:"name"`
}

// Rooms lists the open rooms.
func (c *Client) Rooms(ctx context.Context) ([]Room, error) {
	out, err := c.call(ctx, "ListRooms", request{})
	return out.Rooms, err
}

// Participants lists who is in a room.
func (c *Client) Participants(ctx context.Context, room string) ([]Participant, error) {
	out, err := c.call(ctx, "ListParticipants", request{Room: room})
	return out.Participants, err
}

// Remove disconnects a participant, if they are there.
func (c *Client) Remove(ctx context.Context, room, identity string) error {
	_, err := c.call(ctx, "RemoveParticipant", request{Room: room, Identity: identity})
	return err
}

// Permit changes what a participant may do, if they are there.
func (c *Client) Permit(ctx context.Context, room, identity string, may Permission) error {
	_, err := c.call(ctx, "UpdateParticipant", request{Room: room, Identity: identity, Permission: &may})
	return err
}

// call treats a room or participant that is not found as an empty reply.
func (c *Client) call(ctx context.Context, method string, in request) (out reply, err error) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	video := grant{Room: in.Room, Admin: in.Room != "", List: in.Room == ""}
	token, err := c.sign(claims{Video: video}, time.Now().Add(time.Minute))
	if err != nil {
		return out, err
	}
	body, err := json.Marshal(in)
	if err != nil {
		return out, err
	}
	address := c.URL + "/twirp/livekit.RoomService/" + method
	if rest, socket := strings.CutPrefix(address, "ws"); socket {
		address = "http" + rest
	}
	post, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
	if err != nil {
		return out, err
	}
	post.Header.Set("Authorization", "Bearer "+token)
	post.Header.Set("Content-Type", "application/json")
	answer, err := http.DefaultClient.Do(post)
	if err != nil {
		return out, err
	}
	defer answer.Body.Close()
	if answer.StatusCode >= http.StatusInternalServerError {
		return out, fmt.Errorf("%w: it answered %s with %d", ErrDown, method, answer.StatusCode)
	}
	err = json.NewDecoder(io.LimitReader(answer.Body, maxReply)).Decode(&out)
	if answer.StatusCode != http.StatusOK && out.Code != "not_found" {
		return out, fmt.Errorf("LiveKit answered %s with %d %q", method, answer.StatusCode, out.Code)
	}
	return out, err
}
