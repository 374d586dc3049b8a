package spine

import (
	"os"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/internal/testkit/jail"
)

func TestTryGoesFromNothingToATalkingBotAndCleansUp(t *testing.T) {
	t.Parallel()
	pingpong := testkit.BuildBot(t, "github.com/bwmarrin/discordgo/examples/pingpong")
	scratch, cell := t.TempDir(), jail.New(t)
	script := `echo "ids {app} {guild} {channel}"; [ "$DISCORD_TOKEN" = {token} ] && exec "$0" -t {token}`
	cmd := testkit.Command(append([]string{"try", "--"}, cell.Command("sh", "-c", script, pingpong)...))
	cmd.Env = cell.Env("TMPDIR="+scratch, "GUILDHALL_DATABASE_URL=postgres://real@/real?host=/nowhere")
	try := testkit.Spawn(t, cmd)
	t.Cleanup(func() { try.Stop() })
	link, ids := try.Await(`(http://\S+/try\S+)\n`), strings.Fields(try.Await(`ids (.*)\n`))
	try.Await("Bot is now running")

	visitor := testkit.At(t, link[:strings.Index(link, "/try")]).Anonymous()
	visitor.Call(401, "GET "+link+"x", nil)
	person := visitor.WithToken(visitor.Do("GET "+link, nil).Want(303).Session())
	socket := person.Listen("/guilds/" + ids[1])
	person.Say("/guilds/"+ids[1]+"/channels/"+ids[2], "ping")
	socket.Next("MESSAGE_CREATE")
	socket.Next("MESSAGE_CREATE").Like(`{"content":"Pong!","author":{"accountId":%q}}`, ids[0])

	testkit.Equal(t, try.Stop(), 0)
	left, err := os.ReadDir(scratch)
	testkit.Must(t, err)
	testkit.Equal(t, len(left), 0)

	failing := testkit.Spawn(t, testkit.Command([]string{"try", "--", "sh", "-c", "exit 7"}))
	testkit.Equal(t, failing.Wait(), 7)
}
