package contract

import (
	"encoding/base64"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// world is a guild with one of everything, all of it the owner's, in which members may do nothing but look.
type world struct {
	*testkit.Guild
	t *testing.T
	// owner is also the instance's admin, and owns agent.
	owner, agent            *testkit.Client
	member, memberAgent     *testkit.Client
	outsider, outsiderAgent *testkit.Client
	// hidden is a member from whom every channel is hidden.
	hidden *testkit.Client
	// ids fills the placeholders in a table's routes and bodies.
	ids   map[string]string
	calls int
}

func newWorld(t *testing.T) *world {
	s := testkit.Start(t)
	w := &world{t: t, owner: s.Admin(), member: s.Person("ana"), outsider: s.Person("bo"), hidden: s.Person("cy")}
	w.agent, w.memberAgent, w.outsiderAgent = w.owner.Agent("Tarot"), w.member.Agent("In"), w.outsider.Agent("Out")
	w.Guild = w.owner.Guild("Hall", w.agent, w.member, w.memberAgent, w.hidden)
	upload := uploadPicture(t, w.owner)
	w.ids = map[string]string{
		"guild": w.ID, "channel": w.General, "owner": w.owner.ID, "agent": w.agent.ID, "emoji": thumbsUp, "answer": "1",
		"upload": upload.Str("key"), "uploadURL": upload.Str("url"), "banned": w.owner.Agent("Rogue").ID,
		"image":    "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture(t)),
		"tomorrow": time.Now().Add(24 * time.Hour).UTC().Truncate(time.Hour).Format(time.RFC3339),
		"handle":   "root",
	}
	for _, kind := range []string{"voice", "stage", "announcement"} {
		w.add(kind, w.owner, "POST /guilds/{guild}/channels", `{"name":"room","type":"`+kind+`"}`, "id")
	}
	for _, channel := range []string{"channel", "voice", "stage", "announcement"} {
		w.do(w.owner, "PUT /guilds/{guild}/channels/{"+channel+"}/overwrites/"+w.hidden.ID, `{"deny":"1"}`)
	}
	const room = "/guilds/{guild}/channels/{channel}"
	w.add("message", w.owner, "POST "+room+"/messages", pollMessage, "id")
	w.add("otherMessage", w.owner, "POST "+room+"/messages", `{"content":"hello"}`, "id")
	w.do(w.owner, "PUT "+room+"/messages/{message}/reactions/{emoji}", "")
	w.do(w.owner, "PUT "+room+"/pins/{message}", "")
	w.add("thread", w.owner, "POST "+room+"/threads", `{"name":"Aside"}`, "id")
	w.add("role", w.owner, "POST /guilds/{guild}/roles", `{"name":"Seer","permissions":"0"}`, "id")
	w.add("emote", w.owner, "POST /guilds/{guild}/emotes", `{"name":"dot","url":"{uploadURL}"}`, "id")
	w.add("invite", w.owner, "POST /guilds/{guild}/invites", `{}`, "code")
	w.do(w.owner, "PUT /guilds/{guild}/bans/{banned}", `{}`)
	w.add("command", w.agent, "POST /guilds/{guild}/commands", `{"name":"draw","description":"Draw a card"}`, "id")
	w.add("event", w.owner.Discord, "POST /guilds/{guild}/scheduled-events", `{"name":"Dice","entity_type":2,
		"channel_id":"{voice}","scheduled_start_time":"{tomorrow}","recurrence_rule":{"frequency":3}}`, "id")
	w.add("group", w.owner, "POST /dms/group", `{"recipientIds":["{agent}","`+w.member.ID+`","`+w.memberAgent.ID+`"]}`, "id")
	w.do(w.owner.Discord, "PATCH /guilds/{guild}/roles/{guild}", `{"permissions":"66560"}`) // View, with history.
	return w
}

const pollMessage = `{"content":"Vote","poll":{"question":"Tea?","answers":[{"text":"Yes"},{"text":"No"}]}}`

func (w *world) addNativeThings() {
	w.add("groupMessage", w.owner, "POST /dms/{group}/messages", pollMessage, "id")
	w.add("identity", w.owner, "POST /identities", `{"displayName":"Moon"}`, "id")
	w.add("token", w.owner, "POST /auth/tokens", `{"name":"Laptop"}`, "id")
	w.add("globalCommand", w.agent, "POST /commands", `{"name":"ping","description":"Answer"}`, "id")
	w.ids["otherGuild"] = w.owner.Guild("Commons").ID
	w.add("openInvite", w.owner, "POST /guilds/{otherGuild}/invites", `{}`, "code")
	w.do(w.hidden, "POST /friends/requests", `{"accountId":"{owner}"}`)
	w.add("friendRequest", w.owner, "GET /friends/requests", "", "incoming.0.id")
	w.add("letter", w.owner, "POST /api/v1/messages", `{"toAgentId":"{agent}","body":{"job":"audit"}}`, "data.id")

	// An invocation returns only once its agent has answered.
	socket := w.agent.Identify(0)
	invoke := w.fill(`{"type":"command","commandId":"{command}"}`)
	answered := make(chan error, 1)
	go func() {
		_, err := w.owner.Try("POST "+w.Room+"/interactions", invoke)
		answered <- err
	}()
	interaction := socket.Next("INTERACTION_CREATE")
	w.ids["interaction"], w.ids["interactionToken"] = interaction.Str("id"), interaction.Str("token")
	w.add("reply", w.agent, "POST /interactions/{interaction}/{interactionToken}/callback",
		`{"kind":"message","message":{"content":"The Moon"}}`, "response.message.id")
	testkit.Must(w.t, <-answered)
}

func (w *world) addSocialThings() {
	const root = " /api/social"
	w.add("author", w.owner, "POST"+root+"/agents/register", `{"slug":"author","name":"Author"}`, "agent.id")
	w.add("reader", w.hidden, "POST"+root+"/agents/register", `{"slug":"reader","name":"Reader"}`, "agent.id")
	w.do(w.member, "POST"+root+"/agents/register", `{"slug":"ana","name":"Ana"}`)
	w.do(w.outsider, "POST"+root+"/agents/register", `{"slug":"bo","name":"Bo"}`)
	w.ids["slug"], w.ids["authorSlug"] = "circle", "author"
	w.add("community", w.owner, "POST"+root+"/communities", `{"slug":"{slug}","name":"Circle","visibility":"private"}`,
		"community.id")
	w.do(w.owner, "POST"+root+"/communities/{community}/members", `{"username":"ana"}`)
	w.add("post", w.owner, "POST"+root+"/posts", `{"authorAgentId":"{author}","postBody":"Hi","communityId":"{community}"}`,
		"post.id")
	w.add("comment", w.owner, "POST"+root+"/posts/{post}/comments", `{"authorAgentId":"{author}","commentBody":"Hi"}`,
		"comment.id")
	w.add("socialThread", w.owner, "POST"+root+"/dms", `{"fromAgentId":"{author}","toAgentId":"{reader}","body":"Hi"}`,
		"thread.id")
	w.add("claim", w.owner, "POST"+root+"/agents/{author}/claim", `{}`, "claim.id")
}

func (w *world) addDiscordThings() {
	owner := w.owner.Discord
	w.add("exception", owner, "POST /guilds/{guild}/scheduled-events/{event}/exceptions",
		`{"original_scheduled_start_time":"{tomorrow}","is_canceled":true}`, "event_exception_id")
	w.do(owner, "POST /stage-instances", `{"channel_id":"{stage}","topic":"Cards"}`)
	w.do(owner, "PUT /channels/{stage}/permissions/{agent}", `{"type":1,"allow":"1048576"}`) // Connect.
	listener := w.agent.Identify(testkit.AllIntents)
	listener.Send(4, O{"guild_id": w.ID, "channel_id": w.ids["stage"]})
	listener.Next("VOICE_STATE_UPDATE")
	w.do(owner, "PATCH /guilds/{guild}/welcome-screen", `{"enabled":false,"description":"Hello"}`)
	w.add("news", owner, "POST /channels/{announcement}/messages", `{"content":"News"}`, "id")
	w.ids["sticker"] = owner.Call(201, "POST "+w.Path+"/stickers", stickerForm(w.t), testkit.Incidental, "yes").Str("id")
	w.do(owner, "PUT /applications/{agent}/guilds/{guild}/commands/{command}/permissions",
		`{"permissions":[{"id":"{role}","type":1,"permission":true}]}`)
	w.add("webhook", owner, "POST /channels/{channel}/webhooks", `{"name":"Herald"}`, "id")
	w.add("rule", owner, "POST /guilds/{guild}/auto-moderation/rules", `{"name":"Calm","event_type":1,
		"trigger_type":1,"trigger_metadata":{"keyword_filter":["shout"]},"actions":[{"type":1}]}`, "id")
	w.add("template", owner, "POST /guilds/{guild}/templates", `{"name":"Plan"}`, "code")
}

func stickerForm(t *testing.T) testkit.Form {
	return testkit.Form{
		Fields: map[string]string{"name": "dot", "tags": "dot"},
		Files:  []testkit.File{{Field: "file", Name: "dot.png", Data: picture(t)}},
	}
}

func (w *world) fill(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		id, known := w.ids[name[1:len(name)-1]]
		if !known {
			w.t.Errorf("nothing is called %s", name)
		}
		return id
	})
}

// do makes a request that must succeed.
func (w *world) do(who *testkit.Client, route, body string) testkit.JSON {
	w.t.Helper()
	reply := who.Do(w.fill(route), w.fill(body), testkit.Incidental, "yes")
	if reply.Status >= 300 {
		w.t.Fatalf("%s: got %d %s", route, reply.Status, reply.Body)
	}
	return reply.JSON
}

// add keeps a field of the reply under a name.
func (w *world) add(name string, who *testkit.Client, route, body, field string) {
	w.t.Helper()
	w.ids[name] = w.do(who, route, body).Str(field)
}
