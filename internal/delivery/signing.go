package delivery

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

const signatureLife = 5 * time.Minute

// webhookHeaders signs with the time of the first attempt, so that every retry is the same request.
func (s *Service) webhookHeaders(a *attempt) (http.Header, error) {
	secret, err := s.Keys.Open(a.Secret)
	if err != nil {
		return nil, err
	}
	timestamp := strconv.FormatInt(a.SignedAt.UnixMilli(), 10)
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(timestamp + "." + a.Body))
	return http.Header{
		"X-Kith-Event":         {a.Event},
		"X-Kith-Timestamp":     {timestamp},
		"X-Kith-Signature":     {"sha256=" + hex.EncodeToString(mac.Sum(nil))},
		"X-Guildhall-Delivery": {a.ID.String()},
	}, nil
}

// qstashClaims is the payload of an Upstash-Signature.
type qstashClaims struct {
	jwt.RegisteredClaims
	BodyHash string `json:"body"`
}

// messageHeaders signs afresh, since a signature expires sooner than the retries end.
func (s *Service) messageHeaders(a *attempt) (http.Header, error) {
	now, hash := time.Now(), sha256.Sum256([]byte(a.Body))
	signature, err := jwt.NewWithClaims(jwt.SigningMethodHS256, qstashClaims{
		RegisteredClaims: jwt.RegisteredClaims{
			Issuer: "Upstash", Subject: a.URL, ID: "jwt_" + seal.Random(24), IssuedAt: jwt.NewNumericDate(now),
			NotBefore: jwt.NewNumericDate(now), ExpiresAt: jwt.NewNumericDate(now.Add(signatureLife)),
		},
		BodyHash: base64.URLEncoding.EncodeToString(hash[:]),
	}).SignedString([]byte(s.signingKeys(a.AgentID, a.KeyGeneration).Current))
	header := http.Header{
		"User-Agent":           {"Upstash-QStash"},
		"Upstash-Signature":    {signature},
		"Upstash-Message-Id":   {a.MessageID.String()},
		"Upstash-Retried":      {strconv.Itoa(a.Attempts)},
		"X-Guildhall-Delivery": {a.ID.String()},
	}
	if a.Topic != "" {
		header.Set("Upstash-Topic-Name", a.Topic)
	}
	return header, err
}

// SigningKeys are an account's keys for Messaging deliveries. Current signs, and Next will once they are rolled.
type SigningKeys struct{ Current, Next string }

// signingKeys derives the keys from the server's secret, so that only their generation is stored.
func (s *Service) signingKeys(accountID models.ID, generation int) SigningKeys {
	key := func(generation int) string {
		return "sig_" + hex.EncodeToString(s.Keys.Derive(fmt.Sprintf("signing key %d of %d", generation, accountID)))
	}
	return SigningKeys{Current: key(generation), Next: key(generation + 1)}
}

// SigningKeys returns the actor's keys.
func (s *Service) SigningKeys(ctx context.Context, actor account.Actor) (SigningKeys, error) {
	var generation int
	err := s.DB.NewRaw("SELECT coalesce(max(key_generation), 0) FROM endpoints WHERE agent_id = ?", actor.ID).
		Scan(ctx, &generation)
	return s.signingKeys(actor.ID, generation), err
}

// RollSigningKeys makes the actor's next key the current one, and returns the new pair.
func (s *Service) RollSigningKeys(ctx context.Context, actor account.Actor) (SigningKeys, error) {
	var generation int
	err := s.DB.NewRaw(`
		INSERT INTO endpoints AS e (agent_id, key_generation) VALUES (?, 1)
		ON CONFLICT (agent_id) DO UPDATE SET key_generation = e.key_generation + 1 RETURNING key_generation`,
		actor.ID).Scan(ctx, &generation)
	return s.signingKeys(actor.ID, generation), err
}
