// Package web serves the web app. Pages are rendered here from the services; their forms and live parts use the
// native routes and gateways. docs/web-app.md describes it.
package web

import (
	"html/template"
	"net/http"
	"net/url"

	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

// explainHeader marks the requests of the app's own scripts, which want errors as JSON with a sentence to show.
const explainHeader = "X-Explain-Errors"

type api struct {
	*core.Services
	templates *template.Template
	// static is the path of the static files. It changes whenever they do.
	static string
	// view has no public URL, so that pictures load under whatever name the server was reached by.
	view view.Renderer
}

// Mount registers the routes.
func Mount(server *httpapi.Server, services *core.Services) {
	a := &api{Services: services, static: "/app/static/" + staticVersion()}
	a.parseTemplates()
	pages := &httpapi.Dialect{Name: "web", Token: dialect.Token, Fail: a.fail}

	root := server.Mount("", pages)
	httpapi.Raw(root, "GET|HEAD /", func(c *httpapi.Call) error { return redirect(c, "/app") }, httpapi.Public)
	a.page(root, authorizePath, a.authorize)
	a.page(root, "/discord"+authorizePath, a.authorize)

	r := server.Mount("/app", pages)
	httpapi.Raw(r, "GET|HEAD /static/:version/*file", a.serveStatic, httpapi.Public)
	a.entryRoutes(r)
	a.roomRoutes(r, "/guilds/:guild/channels/:channel")
	a.roomRoutes(r, "/dms/:dm")
	a.peopleRoutes(r)
	a.agentRoutes(r)
	a.guildRoutes(r)
	a.socialRoutes(r)
	a.adminRoutes(r)
}

func (a *api) fail(c *httpapi.Call, problem *fault.Error) {
	switch {
	case c.Request.Header.Get(explainHeader) != "":
		dialect.Chat.Fail(c, problem)
	case problem.Kind == fault.Unauthenticated:
		_ = redirect(c, "/app/login?next="+url.QueryEscape(c.Request.URL.RequestURI()))
	default:
		c.Status = int(problem.Kind)
		notice := &page{Title: http.StatusText(c.Status), View: "problem", Data: dialect.Message(problem)}
		if err := a.show(c, notice); err != nil {
			http.Error(c.Writer, problem.Message, c.Status)
		}
	}
}

func redirect(c *httpapi.Call, path string) error {
	http.Redirect(c.Writer, c.Request, path, http.StatusSeeOther)
	return nil
}

func query(c *httpapi.Call, name string) string { return c.Request.URL.Query().Get(name) }

// queryID returns an id from the query string. A missing or malformed one is 0.
func queryID(c *httpapi.Call, name string) models.ID {
	id, _ := models.ParseID(query(c, name))
	return id
}
