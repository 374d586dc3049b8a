package people

import (
	"net/http"
	"sync"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// More callers than the server has database connections all wait for one account's lock.
func TestTokensCanBeMadeAllAtOnce(t *testing.T) {
	t.Parallel()
	const callers = 40
	ana := testkit.Start(t).Person("ana")
	var group sync.WaitGroup
	for range callers {
		group.Go(func() {
			if reply, err := ana.Try("POST /auth/tokens", O{"name": "script"}); err != nil {
				t.Error(err)
			} else if reply.Status != http.StatusCreated {
				t.Errorf("got %d %s", reply.Status, reply.Body)
			}
		})
	}
	group.Wait()
	testkit.Equal(t, ana.Server.Count("SELECT count(*) FROM credentials WHERE kind = 'personal'"), callers)
}
