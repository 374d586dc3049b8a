package interaction

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/command"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

// Request is what a person asks for. Type says which of the other fields count.
type Request struct {
	Type   models.InteractionType
	Locale string

	CommandID models.ID
	Options   []command.Argument
	TargetID  models.ID

	MessageID models.ID
	CustomID  string
	Values    []json.RawMessage

	// InteractionID is the interaction whose answer was the modal.
	InteractionID models.ID
	Fields        map[string]json.RawMessage
}

// Invocation is a request that has been checked, with all that its agent is told.
type Invocation struct {
	ID            models.ID
	Type          models.InteractionType
	ApplicationID models.ID
	// Token is the one secret that an event carries: the agent cannot answer without it, and it is short-lived.
	Token string
	// Guild is nil in a conversation.
	Guild   *models.Guild `json:",omitempty"`
	Channel *models.Channel
	User    *models.Account
	Member  *models.Member `json:",omitempty"`
	Locale  string
	// Permissions is what the person holds in the channel, and AgentPermissions what the agent does.
	Permissions, AgentPermissions models.Permissions

	Command  *CommandData    `json:",omitempty"`
	Control  *Input          `json:",omitempty"`
	Form     *Form           `json:",omitempty"`
	Message  *message.Posted `json:",omitempty"`
	Resolved Resolved
}

// CommandData says which command was used, and how.
type CommandData struct {
	ID models.ID
	// GuildID is set for a guild's command.
	GuildID  models.ID
	Type     models.CommandType
	Name     string
	Options  []command.Argument
	TargetID models.ID
}

// Outcome is an interaction with its first answer.
type Outcome struct {
	ID       models.ID
	Type     models.InteractionType
	Response *Response
}

// invoker builds one invocation, and collects what is wrong with its request.
type invoker struct {
	*Service
	fault.Check
	scope *access.Scope
	row   row
	out   Invocation
	// failure is a look-up that broke, as opposed to one that found nothing.
	failure error
}

// Invoke hands a request to its agent and waits for the first answer.
func (s *Service) Invoke(ctx context.Context, actor account.Actor, place access.Place, in Request) (*Outcome, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	} else if scope.Member != nil && scope.Member.TimedOut() && !scope.Can(models.Administrator) {
		return nil, access.ErrMissingPermission
	}
	v := &invoker{Service: s, scope: scope}
	v.row = row{ChannelID: scope.Channel.ID, InvokerID: actor.ID}
	v.row.Origin = models.MessageInteraction{Type: in.Type, User: actor.Author()}
	v.out = Invocation{
		Type: in.Type, Channel: scope.Channel, User: actor.Account, Member: scope.Member, Permissions: scope.Permissions,
		Locale: cmp.Or(in.Locale, command.DefaultLocale),
	}
	v.That(command.IsLocale(v.out.Locale), "locale", "This is not a known locale.")
	switch in.Type {
	case models.CommandInteraction, models.AutocompleteInteraction:
		err = v.command(ctx, in)
	case models.ComponentInteraction:
		err = v.component(ctx, in)
	case models.ModalInteraction:
		err = v.modal(ctx, in)
	default:
		v.Add("type", fault.BadChoice, "Must be command, autocomplete, component or modal.")
	}
	if err := cmp.Or(err, v.failure, v.Err()); err != nil {
		return nil, err
	}
	if _, v.out.AgentPermissions, err = s.agentIn(ctx, &scope.Room, v.row.ApplicationID); err != nil {
		return nil, err
	}
	if scope.Guild != nil {
		v.out.Guild = scope.Guild.Guild
	}
	return v.dispatch(ctx)
}

func (v *invoker) command(ctx context.Context, in Request) error {
	if in.CommandID == 0 {
		return fault.BadField("command_id", "This field is required")
	}
	used, err := v.Commands.Use(ctx, v.scope, in.CommandID)
	if err != nil {
		return err
	}
	kind, origin := used.Definition.Type, &v.row.Origin
	call := command.Bind(&v.Check, used, in.Options, in.Type == models.AutocompleteInteraction,
		func(path string, option *models.CommandOption, text string) models.ID {
			return v.resolve(ctx, path, filter{option.Type, option.ChannelTypes, option.FileTypes}, text)
		})
	if call.Focused != nil {
		v.row.FocusedType = call.Focused.Type
	}
	v.row.ApplicationID, origin.Name, origin.CommandType = used.ApplicationID, call.Name, kind
	v.out.Command = &CommandData{
		ID: used.ID, GuildID: used.GuildID, Type: kind, Name: used.Definition.Name, Options: call.Arguments,
	}
	switch {
	case kind == models.SlashCommand:
		return nil
	case in.TargetID == 0:
		v.Add("target_id", fault.Required, "This field is required")
	case kind == models.UserCommand:
		if v.resolve(ctx, "target_id", filter{kind: models.UserOption}, in.TargetID.String()) != 0 {
			origin.TargetUser = new(v.out.Resolved.Users[in.TargetID].Author())
		}
	default:
		target, err := v.Messages.Get(ctx, v.scope.Actor, access.InChannel(v.scope.Channel.ID), in.TargetID)
		if err != nil {
			return err
		}
		v.That(target.RecipientID == 0, "target_id", "An ephemeral message cannot be a command's target.")
		origin.TargetMessageID = target.ID
		put(&v.out.Resolved.Messages, target.ID, target)
	}
	v.out.Command.TargetID = in.TargetID
	return nil
}

// dispatch stores the interaction, tells the agent and waits.
func (v *invoker) dispatch(ctx context.Context) (*Outcome, error) {
	app, err := v.Applications.Get(ctx, v.row.ApplicationID)
	if err != nil {
		return nil, err
	}
	id, token := v.IDs.Next(), tokenPrefix+seal.Random(tokenSecret)
	v.row.ID, v.row.Origin.ID, v.row.TokenHash = id, id, hash(token)
	v.out.ID, v.out.ApplicationID, v.out.Token = id, app.ID, token

	wake := make(chan struct{})
	v.waiting.Store(id, wake)
	defer v.waiting.Delete(id)
	err = v.Transact(ctx, func(tx *events.Tx) error {
		if err := v.markSubmitted(ctx, tx, true); err != nil {
			return err
		}
		if app.InteractionsURL == "" {
			Created.Emit(tx, v.scope.Audience().Only(app.ID), v.out)
		}
		_, err := tx.NewInsert().Model(&v.row).Returning("NULL").Exec(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	if app.InteractionsURL != "" {
		go v.callEndpoint(context.WithoutCancel(ctx), app, &v.out)
	}
	return v.await(ctx, wake)
}

// await reads the answer from the row even when nothing woke it, so a lost event only costs time.
func (v *invoker) await(ctx context.Context, wake <-chan struct{}) (*Outcome, error) {
	select {
	case <-wake:
	case <-time.After(answerWindow):
		_, err := v.DB.ExecContext(ctx, "UPDATE interactions SET answer = ? WHERE id = ? AND answer = ?",
			timedOut, v.row.ID, unanswered)
		if err != nil {
			return nil, err
		}
	}
	settled := &row{ID: v.row.ID}
	if err := v.DB.NewSelect().Model(settled).Column("response").WherePK().Scan(ctx); err != nil {
		return nil, err
	}
	if settled.Response == nil {
		return nil, cmp.Or(v.markSubmitted(ctx, v.DB, false), error(ErrTimeout))
	}
	return &Outcome{ID: v.row.ID, Type: v.out.Type, Response: settled.Response}, nil
}

// Wake is the listener that ends this node's waits for answers.
func (s *Service) Wake(batch *events.Batch) {
	for _, e := range batch.Events {
		if id, ok := answered.Of(e); ok {
			if wake, waits := s.waiting.LoadAndDelete(*id); waits {
				close(wake.(chan struct{}))
			}
		}
	}
}
