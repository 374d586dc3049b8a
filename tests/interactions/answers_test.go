package interactions

import (
	"crypto/ed25519"
	"encoding/hex"
	"fmt"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestExactlyOneAnswerCountsOnAnyNode(t *testing.T) {
	h := newHall(t)
	ping, nodes := h.ping(), []*testkit.Client{h.hooks, h.hooks.On(h.server.Peer())}
	p := h.invoke(h.bo, ping)
	h.hooks.Refused(404, 10015, "POST "+p.webhook, O{"content": "early"})
	h.hooks.Refused(404, 10062, strings.Replace(p.callback, "/callback", "x/callback", 1), pong)
	h.hooks.Refused(400, 50006, p.callback, `{"type":4,"data":{}}`)
	h.hooks.Refused(400, 50035, p.callback, `{"type":7,"data":{"content":"x"}}`)
	nodes[1].Call(204, p.callback, pong)
	p.outcome(200).Like(`{"id":%q,"response":{"kind":"message"}}`, p.Str("id"))

	p = h.invoke(h.bo, ping)
	codes := make([]string, 6)
	var racers sync.WaitGroup
	for i := range codes {
		racers.Go(func() {
			if reply, err := nodes[i%2].Try(p.callback, pong); err != nil {
				t.Error(err)
			} else if reply.Status != http.StatusNoContent {
				codes[i] = reply.Str("code")
			}
		})
	}
	racers.Wait()
	p.outcome(200)
	slices.Sort(codes)
	testkit.Equal(t, codes, []string{"", "40060", "40060", "40060", "40060", "40060"})
	h.ana.Get(h.Room + "/messages").Like(`[{"content":"pong"},{"content":"pong"}]`)
	inClear := h.server.Count("SELECT count(*) FROM interactions i WHERE strpos(i::text, ?) > 0", p.Str("token"))
	testkit.Equal(t, inClear, 0)

	h.server.SQL("UPDATE interactions SET id = id - (16::bigint * 60000 << 22)")
	h.hooks.Refused(401, 50027, "POST "+p.webhook, O{"content": "late"})
	h.hooks.Refused(404, 10015, "POST /webhooks/5/other", O{"content": "x"})

	p = h.invoke(h.bo, ping)
	p.outcome(504).Like(`{"error":"interaction_timeout"}`)
	h.hooks.Refused(404, 10062, p.callback, pong)
}

func TestDeferredAndEphemeralAnswersAndFollowUps(t *testing.T) {
	h := newHall(t)
	ping, anas, bos := h.ping(), h.ana.Listen(h.Path), h.bo.Listen(h.Path)
	p := h.invoke(h.bo, ping)
	id := h.hooks.Call(200, p.callback+"?with_response=true", `{"type":5,"data":{"flags":64}}`).
		Like(`{"interaction":{"response_message_loading":true,"response_message_ephemeral":true}}`).
		Str("interaction.response_message_id")
	p.outcome(200).Like(`{"response":{"kind":"deferred","message":{"id":%q}}}`, id)
	original := p.webhook + "/messages/%40original"
	h.hooks.Get(original).Like(`{"flags":192,"type":20,"interaction":{"name":"ping"},"webhook_id":%q}`, h.bot.ID)
	h.hooks.Refused(400, 50006, "POST "+p.webhook, O{"flags": 64})
	h.hooks.Call(200, "POST "+p.webhook, O{"content": "secret"}).Like(`{"id":%q,"flags":64,"edited_timestamp":null}`, id)
	bos.Next("MESSAGE_UPDATE").Like(`{"id":%q,"content":"secret"}`, id)

	form := testkit.Form{Payload: O{"content": "public"}, Files: []testkit.File{{Name: "a.txt", Data: []byte("a")}}}
	next := h.hooks.Call(200, "POST "+p.webhook, form).
		Like(`{"attachments":[{"filename":"a.txt"}],"interaction_metadata":{"original_response_message_id":%q}}`, id).
		Str("id")
	anas.Next("MESSAGE_CREATE", "MESSAGE_UPDATE").Like(`{"id":%q}`, next)
	h.ana.Get(h.Room+"/messages").Like(`[{"id":%q}]`, next)
	h.ana.Discord.Refused(404, 10008, "GET /channels/"+h.General+"/messages/"+id, nil)

	for _, path := range []string{p.webhook + "/messages/@original", p.webhook + "/messages/" + next} {
		h.hooks.Call(200, "PATCH "+path, O{"content": "edited"})
		h.hooks.Get(path).Like(`{"content":"edited"}`)
		h.hooks.Call(204, "DELETE "+path, nil)
		h.hooks.Refused(404, 10008, "GET "+path, nil)
	}
	h.hooks.Refused(404, 10008, "DELETE "+p.webhook+"/messages/"+h.bot.Say(h.Room, "unrelated").Str("id"), nil)

	p = h.invoke(h.bo, ping)
	form.Payload = `{"type":4}`
	h.answer(p, form).Like(`{"message":{"attachments":[{"filename":"a.txt"}]}}`)
	h.ana.Discord.Call(204, "DELETE "+h.Path+"/members/"+h.bot.ID, nil)
	h.hooks.Refused(404, 10015, "POST "+p.webhook, O{"content": "from outside"})
}

func TestANativeAgentInAGuildAThreadAndADM(t *testing.T) {
	receiver := testkit.NewReceiver(t)
	h := newHall(t, receiver.Allow)
	agent := h.ana.Agent("Native", O{"callbackUrl": receiver.URL + "/hook", "events": []string{"INTERACTION_CREATE"}})
	h.Add(agent)
	h.ana.Refused(403, "agents_only", "GET /commands", nil)
	id := agent.Call(200, "PUT /commands", []O{{"name": "ask", "description": "d"}}).Str("0.id")
	agent.Call(200, "PATCH /commands/"+id, O{"description": "Ask"}).
		Like(`{"name":"ask","description":"Ask","options":[]}`)
	local := agent.Call(201, "POST "+h.Path+"/commands", O{"name": "local", "description": "d"}).Str("id")
	h.bo.Get(h.Room+"/commands").Like(`[{"id":%q,"agentId":%q,"type":1},{"guildId":%q}]`, id, agent.ID, h.ID)
	agent.Call(200, "DELETE "+h.Path+"/commands/"+local, nil)
	agent.Get(h.Path + "/commands").Like(`[]`)

	thread := h.ana.Discord.Call(201, "POST /channels/"+h.General+"/threads", O{"name": "side", "type": 11}).Str("id")
	dm := "/dms/" + h.ana.Call(201, "POST /dms", O{"recipientId": agent.ID}).Str("id")
	inGuild := agent.Listen(h.Path)
	for room, socket := range map[string]*testkit.Socket{
		h.Room: inGuild, h.Path + "/channels/" + thread: inGuild, dm: agent.Listen(dm),
	} {
		outcome := start(t, h.ana, room, O{"type": "command", "commandId": id})
		got := socket.Next("INTERACTION_CREATE").Like(`{"type":"command","name":"ask","user":{"accountId":%q}}`, h.ana.ID)
		base := "/interactions/" + got.Str("id") + "/" + got.Str("token")
		agent.Call(200, "POST "+base+"/callback", `{"kind":"message","message":{"content":"pick","ephemeral":true,
			"components":[{"type":1,"components":[{"type":2,"style":1,"label":"Go","customId":"goOn"}]}]}}`)
		asked := outcome(200).At("response.message").Like(`{"components":[{"components":[{"customId":"goOn"}]}]}`).Str("id")
		agent.Refused(400, "already_acknowledged", "POST "+base+"/callback", O{"kind": "deferred"})
		receiver.Next("/hook").Like(`{"t":"INTERACTION_CREATE","d":{"id":%q}}`, got.Str("id"))

		outcome = start(t, h.ana, room, O{"type": "component", "messageId": asked, "customId": "goOn"})
		got = socket.Next("INTERACTION_CREATE").Like(`{"customId":"goOn","message":{"id":%q}}`, asked)
		agent.Call(200, "POST /interactions/"+got.Str("id")+"/"+got.Str("token")+"/callback",
			O{"kind": "update", "message": O{"content": "picked"}})
		outcome(200).Like(`{"response":{"kind":"update"}}`)
		receiver.Next("/hook").Like(`{"d":{"type":"component"}}`)

		agent.Get(base + "/messages/@original").Like(`{"content":"picked"}`)
		more := base + "/messages/" + agent.Call(201, "POST "+base+"/messages", O{"content": "more"}).Str("id")
		agent.Call(200, "PATCH "+more, O{"content": "less"}).Like(`{"content":"less"}`)
		agent.Call(200, "DELETE "+more, nil)
		agent.Refused(404, "message_not_found", "GET "+more, nil)
	}
}

func TestAnEndpointGetsSignedPostsAndAnswersInItsReply(t *testing.T) {
	receiver := testkit.NewReceiver(t)
	h := newHall(t, receiver.Allow)
	key, err := hex.DecodeString(h.bot.Discord.Get("/applications/@me").Str("verify_key"))
	testkit.Must(t, err)
	receiver.Handle("/careless", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"type":1}`) })
	receiver.Handle("/careful", func(w http.ResponseWriter, r *http.Request) {
		posts := receiver.Posts("/careful")
		post := posts[len(posts)-1]
		signature, _ := hex.DecodeString(r.Header.Get("X-Signature-Ed25519"))
		switch {
		case !ed25519.Verify(key, append([]byte(r.Header.Get("X-Signature-Timestamp")), post.Body...), signature):
			w.WriteHeader(http.StatusUnauthorized)
		case post.Matches(`{"type":1}`):
			fmt.Fprint(w, `{"type":1}`)
		case post.Matches(`{"data":{"name":"ping"}}`):
			fmt.Fprint(w, pong)
		default:
			form := multipart.NewWriter(w)
			w.Header().Set("Content-Type", form.FormDataContentType())
			_ = form.WriteField("payload_json", pong)
			file, _ := form.CreateFormFile("files[0]", "a.txt")
			fmt.Fprint(file, "abc")
			form.Close()
		}
	})
	for _, path := range []string{"/careless", "/silent"} {
		h.bot.Discord.Refused(400, 50035, "PATCH /applications/@me", O{"interactions_endpoint_url": receiver.URL + path})
	}
	h.bot.Discord.Call(200, "PATCH /applications/@me", O{"interactions_endpoint_url": receiver.URL + "/careful"})
	ping := h.ping()
	start(t, h.bo, h.Room, ping)(200).Like(`{"response":{"message":{"content":"pong"}}}`)
	start(t, h.bo, h.Room, O{"type": "command", "commandId": h.register(`{"name":"file","description":"d"}`)})(200).
		Like(`{"response":{"message":{"attachments":[{"size":3}]}}}`)

	h.bot.Discord.Call(200, "PATCH /applications/@me", O{"interactions_endpoint_url": nil})
	h.answer(h.invoke(h.bo, ping), pong) // Had the gateway been told before, this would answer an old interaction.
}

func TestEachTokenHasItsOwnRateLimit(t *testing.T) {
	h := newHall(t, "RATE_LIMITS=on")
	ping := h.ping()
	p := h.invoke(h.bo, ping)
	h.answer(p, pong)
	testkit.Eventually(t, "the token's limit", func() bool {
		return h.hooks.Do("GET "+p.webhook+"/messages/@original", nil).Status == http.StatusTooManyRequests
	})
	h.answer(h.invoke(h.bo, ping), pong)
}

func TestACallbackNamesNoBucket(t *testing.T) {
	h := newHall(t, "RATE_LIMITS=on")
	p := h.invoke(h.bo, h.ping())
	testkit.Equal(t, h.hooks.Do(p.callback, pong).Want(204).Header.Get("X-Ratelimit-Bucket"), "")
	p.outcome(200)
}

// Readers of one page share queries, which must neither show them each other's secrets nor hide what has committed.
func TestConcurrentReadersEachGetTheirOwnHistory(t *testing.T) {
	h := newHall(t)
	h.answer(h.invoke(h.bo, h.ping()), `{"type":4,"data":{"content":"secret","flags":64}}`)
	var reading sync.WaitGroup
	for i := range 12 {
		reader := []*testkit.Client{h.ana, h.bo}[i%2]
		reading.Go(func() {
			for range 8 {
				own := reader.Say(h.Room, "mine").Str("id")
				page := reader.Get(h.Room + "/messages?limit=100")
				if !slices.Contains(page.Pluck("id"), own) {
					t.Error("a reader missed their own message")
				}
				if slices.Contains(page.Pluck("content"), "secret") != (reader == h.bo) {
					t.Errorf("the ephemeral message is misplaced for reader %d", i%2)
				}
			}
		})
	}
	reading.Wait()
}
