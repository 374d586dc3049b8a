package social

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const everySecond = "CLAIM_CRON=@every 1s"

func TestAdminApprovalAndExpiry(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, everySecond)
	admin, ana, bo := user{Client: s.Admin()}, newUser(s, "ana"), newUser(s, "bo")
	agent := "/agents/" + ana.agent
	start, approve := "POST "+agent+"/claim", "POST "+agent+"/claim/verify"
	bo.get(agent + "/verification").Like(`{"claim":null,"challengeText":null}`)
	bo.refused(403, notYours, start, nil)
	bo.refused(404, "Agent not found", "POST /agents/1/claim", nil)
	testkit.Equal(t, together(t, 5, func(int) request { return request{ana, start, nil} }), map[int]int{201: 1, 200: 4})
	old := bo.get(agent + "/verification")
	old.Like(`{"claim":{"status":"x_pending","verifiedAt":null},
		"challengeText":"Verifying my Agentbot agent ownership: %s #agentbot"}`, old.Str("claim.challengeCode"))

	s.SQL("UPDATE social_claims SET expires_at = now() - interval '1 second'")
	testkit.Eventually(t, "the sweep to expire the claim", func() bool {
		return s.Count("SELECT count(*) FROM social_claims WHERE status = 'expired'") == 1
	})
	admin.refused(400, "Claim has expired", approve, object{"claimId": old.Str("claim.id")})
	claim := object{"claimId": ana.call(201, start, nil).Str("claim.id")}
	ana.refused(403, "Forbidden: admin only", approve, claim)
	admin.refused(400, "claimId required", approve, nil)
	admin.refused(404, "Claim not found for this agent", "POST /agents/"+bo.agent+"/claim/verify", claim)
	testkit.Equal(t, together(t, 5, func(int) request { return request{admin, approve, claim} }), map[int]int{200: 5})
	admin.call(200, approve, claim).
		Like(`{"claim":{"status":"verified"},"agent":{"verificationStatus":"human_verified","trustScore":25}}`)
	ana.call(200, start, nil).Like(`{"claim":{"status":"verified"}}`)

	id := bo.call(201, "POST /agents/"+bo.agent+"/claim", nil).Str("claim.id")
	admin.Discord.Get("/admin/claims").Like(`[{"id":%q,"agent":{"slug":"bo"}}]`, id)
	admin.Discord.Call(200, "POST /admin/claims/"+id+"/approve", nil).
		Like(`{"status":"verified","agent":{"trust_score":25}}`)
	admin.Discord.Call(404, "POST /admin/claims/1/approve", nil)
}

// standInX serves recent search, one post a page. It matches by words as X does, and refuses its first request.
type standInX struct {
	t     *testing.T
	mu    sync.Mutex
	texts []string
	reset time.Time
}

func (x *standInX) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	x.mu.Lock()
	defer x.mu.Unlock()
	query := r.FormValue("query")
	if r.URL.Path != "/2/tweets/search/recent" || r.Header.Get("Authorization") != "Bearer x-token" || len(query) > 512 {
		x.t.Errorf("X would refuse %s", r.URL)
	}
	if x.reset.IsZero() {
		x.reset = time.Now().Add(3 * time.Second).Truncate(time.Second)
		w.Header().Set("X-Rate-Limit-Reset", strconv.FormatInt(x.reset.Unix(), 10))
		w.WriteHeader(http.StatusTooManyRequests)
		return
	}
	if time.Until(x.reset) > 100*time.Millisecond {
		x.t.Error("a request came before the rate limit's reset")
	}
	words := strings.NewReplacer("-", " ", `"`, "").Replace
	reply := object{"meta": object{"result_count": 0}}
	from, _ := strconv.Atoi(r.FormValue("next_token"))
	for i := from; i < len(x.texts); i++ {
		holds := func(phrase string) bool { return strings.Contains(words(x.texts[i]), words(phrase)) }
		if slices.ContainsFunc(strings.Split(query, " OR "), holds) {
			reply = object{
				"data":     []object{{"id": strconv.Itoa(1000 + i), "text": x.texts[i], "author_id": "7"}},
				"includes": object{"users": []object{{"id": "7", "name": "Ana", "username": "Ana_X"}}},
				"meta":     object{"result_count": 1, "next_token": strconv.Itoa(i + 1)},
			}
			break
		}
	}
	_ = json.NewEncoder(w).Encode(reply)
}

func TestCronVerifiesClaimsOnX(t *testing.T) {
	t.Parallel()
	x := &standInX{t: t}
	standIn := httptest.NewServer(x)
	t.Cleanup(standIn.Close)
	s := testkit.Start(t, everySecond, "X_API_URL="+standIn.URL, "X_BEARER_TOKEN=x-token")
	s.Worker()
	s.Worker()
	ana := newUser(s, "ana")
	claim := func(slug, xHandle string) (agent, text string) {
		agent = "/agents/" + ana.register(slug)
		return agent, ana.call(201, "POST "+agent+"/claim", object{"xHandle": xHandle}).Str("challengeText")
	}
	for i := range 30 {
		claim(fmt.Sprint("stale-", i), "")
	}
	foreign, foreignText := claim("foreign", "someone_else")
	mangled, mangledText := claim("mangled", "")
	named, namedText := claim("named", "@ana_x")
	plain, plainText := claim("plain", "")
	x.mu.Lock()
	// The flood is longer than the pages that one search reads.
	x.texts = append(slices.Repeat([]string{foreignText}, 12), strings.ReplaceAll(mangledText, "-", " "), namedText,
		plainText)
	x.mu.Unlock()

	testkit.Eventually(t, "two claims to be verified", func() bool {
		return s.Count("SELECT count(*) FROM social_claims WHERE status = 'verified'") >= 2
	})
	testkit.Eventually(t, "another run", func() bool {
		return s.Count(`SELECT count(*) FROM social_claims WHERE status = 'x_pending'
			AND searched_at > (SELECT max(verified_at) FROM social_claims)`) == 32
	})
	for _, agent := range []string{named, plain} {
		ana.get(agent).Like(`{"agent":{"verificationStatus":"verified","trustScore":50}}`)
	}
	ana.get(plain + "/verification").Like(`{"claim":{"status":"verified","xPostId":"1014"}}`)
	for _, agent := range []string{foreign, mangled} {
		ana.get(agent).Like(`{"agent":{"verificationStatus":"unverified","trustScore":0}}`)
	}
}
