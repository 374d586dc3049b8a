package web

import (
	"embed"
	"html/template"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/models"
)

// contentPolicy allows nothing inline and nothing from another host.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; " +
	"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// listSize is the length of a page of any list.
const listSize = 50

//go:embed templates
var templateFiles embed.FS

// page is what a handler asks to have shown.
type page struct {
	Title string
	// View names the template that fills the page. It is given the whole page.
	View string
	Data any
	// Side is nil for a page that stands alone, such as the log-in form.
	Side *sidebar
	// Room is set on the pages of a channel or conversation.
	Room *room
	// More is the address of the next page of the list, if there is one.
	More string
	// Redirect, if set, sends the browser on in place of all the above.
	Redirect string
}

// frame is a page with all that surrounds it.
type frame struct {
	*page
	Me              *models.Account
	Guilds          []guild.Membership
	UnreadDMs       int
	Static, BaseURL string
	Query           url.Values
}

// sidebar lists the places of one section.
type sidebar struct {
	// Section is a guild's id or the name of another part of the app.
	Section, Title string
	Groups         []linkGroup
}

type linkGroup struct {
	Name  string
	Links []*link
}

type link struct {
	Path, Name, Icon string
	Unread, Mentions int
	Nested, Current  bool
}

func (s *sidebar) add(name string, links ...*link) {
	if len(links) > 0 {
		s.Groups = append(s.Groups, linkGroup{name, links})
	}
}

// markCurrent marks the link that is closest to path.
func (s *sidebar) markCurrent(path string) {
	closest := &link{}
	for _, group := range s.Groups {
		for _, l := range group.Links {
			if httpapi.Under(path, l.Path) && len(l.Path) > len(closest.Path) {
				closest = l
			}
		}
	}
	closest.Current = true
}

func (a *api) parseTemplates() {
	a.templates = template.Must(template.New("").Funcs(a.functions()).ParseFS(templateFiles, "templates/*.html"))
}

// page registers a handler that returns a page.
func (a *api) page(r *httpapi.Router, path string, handler func(*httpapi.Call) (*page, error), options ...httpapi.Option) {
	httpapi.Raw(r, "GET "+path, func(c *httpapi.Call) error {
		p, err := handler(c)
		switch {
		case err != nil:
			return err
		case p.Redirect != "":
			return redirect(c, p.Redirect)
		}
		return a.show(c, p)
	}, options...)
}

func (a *api) show(c *httpapi.Call, p *page) (err error) {
	f := &frame{page: p, Me: c.Actor.Account, Static: a.static, BaseURL: c.BaseURL(), Query: c.Request.URL.Query()}
	if p.Side != nil {
		p.Side.markCurrent(c.Request.URL.Path)
		if f.Guilds, err = a.myGuilds(c); err != nil {
			return err
		}
		conversations, err := a.Messages.ConversationReadStates(c, c.Actor)
		if err != nil {
			return err
		}
		for _, state := range conversations {
			f.UnreadDMs += state.Unread
		}
	}
	return a.render(c, "layout", f)
}

func (a *api) myGuilds(c *httpapi.Call) ([]guild.Membership, error) {
	return a.Guilds.Mine(c, c.Actor, guild.Page{Limit: guild.MaxPage})
}

// render writes a template, whole or not at all.
func (a *api) render(c *httpapi.Call, name string, data any) error {
	markup, err := a.include(name, data)
	if err != nil {
		return err
	}
	protect(c.Writer.Header(), "text/html; charset=utf-8")
	c.Writer.WriteHeader(c.Status)
	_, _ = io.WriteString(c.Writer, string(markup)) // A caller who has gone cannot be told.
	return nil
}

func (a *api) include(name string, data any) (template.HTML, error) {
	var out strings.Builder
	err := a.templates.ExecuteTemplate(&out, name, data)
	return template.HTML(out.String()), err
}

func protect(header http.Header, contentType string) {
	header.Set("Content-Type", contentType)
	header.Set("Content-Security-Policy", contentPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
}

// nextPage returns this page's address with another cursor, or "" if there is none.
func nextPage(c *httpapi.Call, cursor models.ID) string {
	if cursor == 0 {
		return ""
	}
	values := c.Request.URL.Query()
	values.Set("cursor", cursor.String())
	return "?" + values.Encode()
}

// pageAfter is nextPage for a list that may go on if it is full.
func pageAfter[T any](c *httpapi.Call, items []T, id func(T) models.ID) string {
	if len(items) < listSize {
		return ""
	}
	return nextPage(c, id(items[len(items)-1]))
}
