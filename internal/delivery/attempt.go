package delivery

import (
	"context"
	"errors"
	"math/rand/v2"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/outbound"
)

const (
	maxAttempts    = 10
	webhookTimeout = 10 * time.Second
	messageTimeout = 30 * time.Second
	longestWait    = 24 * time.Hour
	maxReason      = 200
	// statusNeverRetry is how a QStash receiver, with the header Upstash-NonRetryable-Error, gives up on a message.
	statusNeverRetry = 489
)

// The reasons for which a delivery can end without an answer.
const (
	reasonNoCallback = "the callback was removed"
	reasonExpired    = "the message expired"
	reasonNotPublic  = "the address is not public"
	reasonBacklog    = "the backlog was full"
)

// attempt is a claimed delivery with what signs it. try leaves its outcome in the delivery's fields.
type attempt struct {
	Delivery
	SignedAt      time.Time
	Secret        []byte
	KeyGeneration int

	retryIn time.Duration
}

func (s *Service) try(ctx context.Context, a *attempt) {
	switch {
	case a.URL == "":
		a.Status, a.LastError = Dropped, reasonNoCallback
	case !a.ExpiresAt.IsZero() && time.Now().After(a.ExpiresAt):
		a.Status, a.LastError = Dropped, reasonExpired
	default:
		reply, err := s.post(ctx, a)
		a.Attempts++
		a.judge(reply, err, s.Settings.WebhookBackoff)
		s.attempts.WithLabelValues(string(a.Kind), string(a.Status)).Inc()
	}
}

func (s *Service) post(ctx context.Context, a *attempt) (reply *outbound.Reply, err error) {
	request, sign := outbound.Request{URL: a.URL, Body: []byte(a.Body), Timeout: messageTimeout}, s.messageHeaders
	if a.Kind == Webhook {
		request.Timeout, sign = webhookTimeout, s.webhookHeaders
	}
	if request.Header, err = sign(a); err != nil {
		return nil, err
	}
	return s.Outbound.Post(ctx, request)
}

func (a *attempt) judge(reply *outbound.Reply, err error, backoff time.Duration) {
	if err != nil {
		reply = &outbound.Reply{}
	}
	a.LastStatus, a.LastError = reply.Status, reason(reply, err)
	transient := err != nil || reply.Status == http.StatusTooManyRequests ||
		reply.Status >= http.StatusInternalServerError
	givesUp := reply.Status == statusNeverRetry &&
		strings.EqualFold(reply.Header.Get("Upstash-NonRetryable-Error"), "true")
	switch {
	case reply.OK():
		a.Status = Delivered
	case errors.Is(err, outbound.ErrUnsafeURL), a.Kind == Webhook && !transient:
		a.Status = Dropped
	case givesUp, a.Attempts >= maxAttempts:
		a.Status = Dead
	default:
		wait := backoff << (a.Attempts - 1)
		wait += rand.N(wait/8 + 1) // Deliveries that failed together should not all return together.
		a.Status, a.retryIn = Pending, min(max(wait, retryAfter(reply.Header.Get("Retry-After"))), longestWait)
	}
}

// retryAfter reads seconds or a date, and gives zero or less for anything else.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseFloat(header, 64); err == nil && seconds > 0 {
		return time.Duration(min(seconds, longestWait.Seconds()) * float64(time.Second))
	}
	date, _ := http.ParseTime(header)
	return time.Until(date)
}

// reason says what went wrong, in words that Postgres can store and that tell nothing of the server's own network.
func reason(reply *outbound.Reply, err error) string {
	timeout, _ := errors.AsType[net.Error](err)
	_, unresolved := errors.AsType[*net.DNSError](err)
	switch {
	case reply.OK():
		return ""
	case err == nil:
		return "the receiver answered " + strconv.Itoa(reply.Status)
	case errors.Is(err, outbound.ErrUnsafeURL):
		return reasonNotPublic
	case unresolved:
		return "the host name did not resolve"
	case timeout != nil && timeout.Timeout():
		return "the receiver did not answer in time"
	}
	if failed, ok := errors.AsType[*net.OpError](err); ok {
		err = failed.Err
	}
	quoted := strconv.QuoteToASCII(err.Error())
	return "the request failed: " + quoted[1:min(len(quoted)-1, maxReason)]
}
