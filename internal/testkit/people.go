package testkit

import (
	"maps"
	"net/http"
)

// Password is the password of every test person.
const Password = "correct horse battery"

// Anonymous returns a client with no credential.
func (s *Server) Anonymous() *Client { return newClient(s.t, s, "", "") }

// Person registers <handle>@example.com and returns a client with their session.
func (s *Server) Person(handle string) *Client {
	s.t.Helper()
	return s.Register(handle, nil)
}

// Admin returns the instance admin, "root", whom the first call registers.
func (s *Server) Admin() *Client {
	s.t.Helper()
	if s.admin == nil {
		s.admin = s.Register("root", O{"setupToken": SetupToken})
	}
	return s.admin
}

// Register is Person with more fields in the request.
func (s *Server) Register(handle string, more O) *Client {
	s.t.Helper()
	body := O{"email": handle + "@example.com", "password": Password, "handle": handle}
	maps.Copy(body, more)
	reply := s.Anonymous().Do("POST /auth/register", body).Want(http.StatusCreated)
	return newClient(s.t, s, reply.Str("id"), reply.Session())
}

// Agent creates an agent that the client owns. fields adds to the request.
func (c *Client) Agent(name string, fields ...O) *Client {
	c.t.Helper()
	body := O{"displayName": name}
	for _, more := range fields {
		maps.Copy(body, more)
	}
	created := c.Call(http.StatusCreated, "POST /agents", body)
	agent := newClient(c.t, c.Server, created.Str("account.id"), created.Str("token"))
	agent.Created, agent.Discord.Token = created, created.Str("discordToken")
	agent.Discord.authorization = "Bot " + agent.Discord.Token
	return agent
}

// Guild is a guild that a test made.
type Guild struct {
	ID string
	// General is the id of its first channel.
	General string
	Owner   *Client
	// Path is "/guilds/<id>", and Room the native path of General.
	Path, Room string
}

// Guild creates a guild that the client owns and the others join.
func (c *Client) Guild(name string, others ...*Client) *Guild {
	c.t.Helper()
	state := c.Call(http.StatusCreated, "POST /guilds", O{"name": name})
	g := &Guild{ID: state.Str("guild.id"), General: state.Str("channels.0.id"), Owner: c}
	g.Path = "/guilds/" + g.ID
	g.Room = g.Path + "/channels/" + g.General
	g.Add(others...)
	return g
}

// Add has the clients accept an invite.
func (g *Guild) Add(clients ...*Client) {
	g.Owner.t.Helper()
	if len(clients) == 0 {
		return
	}
	code := g.Owner.Call(http.StatusCreated, "POST "+g.Path+"/invites", O{}).Str("code")
	for _, c := range clients {
		c.Call(http.StatusOK, "POST /guilds/invites/"+code+"/accept", nil)
	}
}

// Say sends a message to a room, given by its native path, and returns it.
func (c *Client) Say(room, content string) JSON {
	c.t.Helper()
	return c.Call(http.StatusCreated, "POST "+room+"/messages", O{"content": content})
}
