package media

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const liveKitKey, liveKitSecret = "key", "a-livekit-secret-for-tests-0123456789"

// liveKit stands in for LiveKit's room service, and sends its webhooks.
type liveKit struct {
	*httptest.Server
	t    *testing.T
	hall *testkit.Server
	// calls has "<method> <identity>" for each call about a participant.
	calls sync.Map
	// listed maps a room to the participants that LiveKit says it has.
	listed sync.Map
}

func startWithLiveKit(t *testing.T) (*testkit.Server, *liveKit) {
	lk := &liveKit{t: t}
	lk.Server = httptest.NewServer(http.HandlerFunc(lk.serve))
	t.Cleanup(lk.Close)
	lk.hall = testkit.Start(t, "LIVEKIT_URL=ws"+lk.URL[len("http"):], "LIVEKIT_KEY="+liveKitKey, "LIVEKIT_SECRET="+liveKitSecret)
	return lk.hall, lk
}

func (lk *liveKit) claims(token string) testkit.JSON {
	claims := jwt.MapClaims{}
	_, err := jwt.ParseWithClaims(token, claims, func(*jwt.Token) (any, error) { return []byte(liveKitSecret), nil },
		jwt.WithIssuer(liveKitKey), jwt.WithExpirationRequired())
	if err != nil {
		lk.t.Errorf("bad token: %v", err)
	}
	encoded, _ := json.Marshal(claims)
	return testkit.ParseJSON(lk.t, encoded)
}

func (lk *liveKit) serve(w http.ResponseWriter, r *http.Request) {
	var in struct{ Room, Identity string }
	_ = json.NewDecoder(r.Body).Decode(&in)
	method, grant := path.Base(r.URL.Path), lk.claims(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
	if !grant.Matches(`{"video":{"roomAdmin":true,"room":%q}}`, in.Room) && !grant.Matches(`{"video":{"roomList":true}}`) {
		lk.t.Errorf("%s came with the grant %s", method, grant)
	}
	rooms := []O{}
	for name := range lk.listed.Range {
		rooms = append(rooms, O{"name": name})
	}
	participants, _ := lk.listed.Load(in.Room)
	lk.calls.Store(method+" "+in.Identity, true)
	_ = json.NewEncoder(w).Encode(O{"rooms": rooms, "participants": participants})
}

func (lk *liveKit) await(method string, who *testkit.Client) {
	lk.t.Helper()
	eventually(lk.t, "LiveKit gets "+method, func() bool {
		_, called := lk.calls.LoadAndDelete(method + " " + who.ID)
		return called
	})
}

func (lk *liveKit) sign(body []byte) string {
	sum := sha256.Sum256(body)
	token, err := jwt.NewWithClaims(jwt.SigningMethodHS256, jwt.MapClaims{
		"iss": liveKitKey, "exp": time.Now().Add(time.Minute).Unix(), "sha256": base64.StdEncoding.EncodeToString(sum[:]),
	}).SignedString([]byte(liveKitSecret))
	testkit.Must(lk.t, err)
	return token
}

func (lk *liveKit) notify(event, room string, who *testkit.Client, sid string) {
	lk.t.Helper()
	body, _ := json.Marshal(O{
		"id": event + sid, "event": event, "createdAt": fmt.Sprint(time.Now().Unix()), "room": O{"name": room},
		"participant": O{"identity": who.ID, "sid": sid},
	})
	lk.hall.Anonymous().Call(200, "POST /voice/webhook", body,
		"Authorization", lk.sign(body), "Content-Type", "application/webhook+json")
}

// join connects a client to the room at a native path, and returns LiveKit's name for it.
func (lk *liveKit) join(who *testkit.Client, path, sid string) string {
	lk.t.Helper()
	ticket := who.Call(200, "POST "+path+"/voice/token", nil)
	lk.claims(ticket.Str("token")).Like(`{"sub":%q,"video":{"roomJoin":true,"room":%q}}`, who.ID, ticket.Str("room"))
	lk.notify("participant_joined", ticket.Str("room"), who, sid)
	return ticket.Str("room")
}
