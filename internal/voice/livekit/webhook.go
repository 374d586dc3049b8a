package livekit

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

// The events that tell who is in a room.
const (
	Joined   = "participant_joined"
	Left     = "participant_left"
	Aborted  = "participant_connection_aborted"
	Finished = "room_finished"
)

// Event is a webhook's body.
type Event struct {
	ID   string `json:"id"`
	Kind string `json:"event"`
	// CreatedAt is in seconds, and arrives as a string.
	CreatedAt   json.Number `json:"createdAt"`
	Room        Room        `json:"room"`
	Participant struct {
		Identity string `json:"identity"`
		SID      string `json:"sid"`
	} `json:"participant"`
}

// Signed reports whether a webhook's Authorization header is this deployment's signature of body.
func (c *Client) Signed(authorization string, body []byte) bool {
	var signed claims
	_, err := jwt.ParseWithClaims(strings.TrimPrefix(authorization, "Bearer "), &signed,
		func(*jwt.Token) (any, error) { return []byte(c.Secret), nil },
		jwt.WithValidMethods([]string{jwt.SigningMethodHS256.Alg()}), jwt.WithIssuer(c.Key),
		jwt.WithExpirationRequired(), jwt.WithLeeway(time.Minute))
	sum := sha256.Sum256(body)
	return err == nil && signed.SHA256 == base64.StdEncoding.EncodeToString(sum[:])
}
