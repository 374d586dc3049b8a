// Package interaction carries a person's use of a command, component or modal to its agent, and the answers back.
//
// The row is the referee: whichever of an answer and the time-out first changes it wins, on whatever node. An event
// then wakes the node on which the person waits.
package interaction

import (
	"context"
	"crypto/sha256"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/outbound"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// answerWindow is how long an agent has for its first answer.
	answerWindow = 3 * time.Second
	// abandonedAfter closes an interaction whose node died before it could; the margin allows for clocks that differ.
	abandonedAfter = answerWindow + 2*time.Second
	tokenLifetime  = 15 * time.Minute
	// modalLifetime is how long a person has to fill in a modal, and so how long rows are kept.
	modalLifetime = time.Hour

	// tokenPrefix is "interaction:" in base64, which is how Discord's tokens start.
	tokenPrefix = "aW50ZXJhY3Rpb246"
	tokenSecret = 64
)

// Errors about interactions.
var (
	ErrNotFound = fault.New(fault.NotFound, "interaction_not_found", "There is no such interaction, or it is over.")
	ErrTimeout  = fault.New(fault.Timeout, "interaction_timeout", "The agent did not answer in time.")
	ErrAnswered = fault.New(fault.Invalid, "already_acknowledged", "The interaction has already been answered.")
	// ErrNoWebhook refuses a follow-up before the first answer, or after the agent has left.
	ErrNoWebhook = fault.New(fault.NotFound, "webhook_not_found", "There is no such webhook.")
	ErrExpired   = fault.New(fault.Unauthenticated, "invalid_webhook_token", "The token is wrong or has expired.")
	errAgentGone = fault.New(fault.NotFound, "application_not_found", "That agent is no longer here.")
)

// TokenLimit counts the calls made with one token.
var TokenLimit = ratelimit.Bucket{Name: "webhook-token", Limit: 50, Window: 10 * time.Second}

// InvokeLimit counts one person's invocations, with room for autocomplete at typing speed.
var InvokeLimit = ratelimit.Bucket{Name: "invoke", Limit: 150, Window: 10 * time.Second}

// Created tells an agent of an invocation.
var Created = events.Define[Invocation]("interaction.created")

// answered has no audience: it only wakes the node that waits for this id.
var answered = events.Define[models.ID]("interaction.answered")

// Service manages interactions.
type Service struct {
	*platform.Platform
	Access       *access.Service
	Accounts     *account.Service
	Applications *application.Service
	Commands     *command.Service
	Messages     *message.Service
	Media        *media.Service
	Outbound     *outbound.Client
	// Endpoints speaks to agents that take interactions by HTTP. The Discord door sets it.
	Endpoints Codec

	// waiting maps the id of each interaction that waits on this node to a chan struct{}.
	waiting sync.Map
}

// row is an interaction as stored.
type row struct {
	bun.BaseModel `bun:"table:interactions"`

	ID            models.ID `bun:",pk"`
	TokenHash     []byte
	ApplicationID models.ID
	ChannelID     models.ID
	InvokerID     models.ID
	Origin        models.MessageInteraction `bun:",type:jsonb"`
	// SourceID is the message whose component was used, or led to the modal.
	SourceID    models.ID `bun:",nullzero"`
	FocusedType models.OptionType
	Answer      AnswerType
	// OriginalID is the message that "@original" names.
	OriginalID models.ID `bun:",nullzero"`
	Response   *Response `bun:",type:jsonb"`
	// Submitted means that the modal in Response has been sent in.
	Submitted bool
}

func (r *row) age() time.Duration { return time.Since(r.ID.Time()) }

// Key is what an agent presents to answer.
type Key struct {
	// ID is the interaction's or the application's.
	ID    models.ID
	Token string
}

// IsToken tells an interaction's token from an incoming webhook's.
func IsToken(token string) bool { return strings.HasPrefix(token, tokenPrefix) }

func hash(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}

func (s *Service) find(ctx context.Context, key Key, missing error) (*row, error) {
	found := &row{}
	err := s.DB.NewSelect().Model(found).Where("token_hash = ?", hash(key.Token)).
		Where("? IN (id, application_id)", key.ID).Scan(ctx)
	return found, database.Missing(err, missing)
}

// agentIn returns an agent that is in the room's guild or conversation as a sender, and what it holds in the room.
// As on Discord, it may answer even where it could not otherwise read or write.
func (s *Service) agentIn(
	ctx context.Context, room *access.Room, id models.ID,
) (sender message.Sender, held models.Permissions, err error) {
	agent, err := s.Accounts.Get(ctx, id)
	present := slices.Contains(room.Participants, id)
	if err == nil && room.Guild != nil {
		sender.Member, err = s.Access.Member(ctx, room.Guild.ID, id)
		present = true
	}
	if isRefusal(err) || err == nil && (!present || !agent.IsAgent() || !agent.SuspendedAt.IsZero()) {
		return sender, 0, errAgentGone
	} else if err != nil {
		return sender, 0, err
	}
	if held = models.ConversationPermissions; room.Guild != nil {
		held = room.PermissionsOf(sender.Member)
	}
	sender.Author, sender.Permissions = agent.Author(), message.AnyContent|held&models.MentionEveryone
	sender.WebhookID, sender.ApplicationID = id, id
	return sender, held, nil
}

func isRefusal(err error) bool {
	problem, refused := errors.AsType[*fault.Error](err)
	return refused && problem.Kind < fault.Internal
}

// Sweep deletes the interactions that nothing can refer to any more.
func (s *Service) Sweep(ctx context.Context) error {
	oldest := models.FirstIDAt(time.Now().Add(-modalLifetime))
	_, err := s.DB.ExecContext(ctx, "DELETE FROM interactions WHERE id < ?", oldest)
	return err
}
