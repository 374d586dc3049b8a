package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

// hall is a guild with its owner and its bots, made through the native API.
type hall struct {
	owner            *caller
	ownerID          models.ID
	guildID, channel models.ID
	invite           string
	botIDs           []models.ID
	tokens           []string
}

type identified struct {
	ID models.ID `json:"id"`
}

func (r *rig) newHall(bots int) (*hall, error) {
	owner, err := r.dial(r.server, "")
	if err != nil {
		return nil, err
	}
	handle := strings.ToLower(seal.Random(12))
	header, reply, err := owner.call("POST /auth/register",
		fmt.Sprintf(`{"email":"%s@example.com","password":"%s","handle":"%[1]s"}`, handle, seal.Random(20)))
	if err != nil {
		return nil, err
	}
	var (
		person identified
		state  struct {
			Guild    identified
			Channels []identified
		}
		invite struct{ Code string }
	)
	cookie, err := http.ParseSetCookie(header.Get("Set-Cookie"))
	if err := cmp.Or(err, json.Unmarshal(reply, &person)); err != nil {
		return nil, err
	}
	owner.token = cookie.Value
	if err := owner.decode("POST /guilds", `{"name":"Bench"}`, &state); err != nil {
		return nil, err
	}
	if err := owner.decode("POST /guilds/"+state.Guild.ID.String()+"/invites", "{}", &invite); err != nil {
		return nil, err
	}
	h := &hall{owner: owner, ownerID: person.ID, guildID: state.Guild.ID, channel: state.Channels[0].ID, invite: invite.Code}
	for range bots {
		if err := h.addBot(""); err != nil {
			return nil, err
		}
	}
	return h, nil
}

// addBot makes a bot, with a webhook for new messages if callback is given, and has it join.
func (h *hall) addBot(callback string) error {
	body := `{"displayName":"Bench bot"}`
	if callback != "" {
		body = fmt.Sprintf(`{"displayName":"Bench hook","callbackUrl":%q,"events":["MESSAGE_CREATE"]}`, callback)
	}
	var bot struct {
		Account identified
		Token   string
	}
	if err := h.owner.decode("POST /agents", body, &bot); err != nil {
		return err
	}
	h.botIDs, h.tokens = append(h.botIDs, bot.Account.ID), append(h.tokens, bot.Token)
	session := h.owner.token
	defer func() { h.owner.token = session }()
	h.owner.token = bot.Token
	_, _, err := h.owner.call("POST /guilds/invites/"+h.invite+"/accept", "")
	return err
}

func (h *hall) messages() string { return "/api/v10/channels/" + h.channel.String() + "/messages" }

// marker comes before a message's number, by which listeners count it.
const marker = "bench#"

func numbered(n int64) string {
	return `{"content":"` + marker + strconv.FormatInt(n, 10) + ` is a message of about the usual length."}`
}

// sender returns a call that sends the next numbered message.
func (h *hall) sender(sent *atomic.Int64) func(*caller) error {
	route := "POST " + h.messages()
	return func(c *caller) error {
		_, _, err := c.call(route, numbered(sent.Add(1)-1))
		return err
	}
}
