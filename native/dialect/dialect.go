// Package dialect is how the native APIs take credentials and present errors and limits.
package dialect

import (
	"net/http"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
)

// SessionCookie holds a person's session.
const SessionCookie = "kith_session"

// Chat is the dialect of the account and chat routes.
var Chat = &httpapi.Dialect{Name: "chat", Token: Token, Fail: fail, Error: reflect.TypeFor[Error](), Limits: Limits}

// Mount returns the router for the account and chat routes, which are served both at the root and under /api.
func Mount(server *httpapi.Server) *httpapi.Router {
	server.Rewrite(func(path string) (string, bool) {
		if httpapi.Under(path, "/api/social") || httpapi.Under(path, "/api/v1") || !strings.HasPrefix(path, "/api/") {
			return "", false
		}
		return strings.TrimPrefix(path, "/api"), true
	})
	return server.Mount("", Chat)
}

// Token prefers the Authorization header to the cookie.
func Token(r *http.Request) string {
	if header := r.Header.Get("Authorization"); header != "" {
		return header
	}
	if cookie, err := r.Cookie(SessionCookie); err == nil {
		return cookie.Value
	}
	return ""
}

// SetSession gives the browser a session's cookie, or with nil takes it away.
func SetSession(c *httpapi.Call, session *account.Session) {
	cookie := &http.Cookie{
		Name: SessionCookie, Path: "/", MaxAge: -1, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: strings.HasPrefix(c.BaseURL(), "https:"),
	}
	if session != nil {
		cookie.Value, cookie.MaxAge = session.JWT, int(time.Until(session.ExpiresAt).Seconds())
	}
	http.SetCookie(c.Writer, cookie)
}

// Limits writes the rate-limit headers. Every reply has them; one that spent nothing shows a full allowance.
func Limits(header http.Header, usage ratelimit.Usage) {
	if usage.Limit == 0 {
		usage = ratelimit.Write.Unspent()
	}
	header.Set("X-Ratelimit-Limit", strconv.Itoa(usage.Limit))
	header.Set("X-Ratelimit-Remaining", strconv.Itoa(usage.Remaining()))
	header.Set("X-Ratelimit-Reset", strconv.FormatInt(time.Now().Add(usage.ResetIn+time.Second-1).Unix(), 10))
}

// OK is the reply of a write that has nothing to show.
type OK struct {
	OK bool `json:"ok"`
}

// Done turns a service's result into OK.
func Done(err error) (OK, error) { return OK{true}, err }
