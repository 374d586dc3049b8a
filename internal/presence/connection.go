package presence

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/models"
)

// connectWait bounds how long a new socket waits for its claim to be written.
const connectWait = 2 * time.Second

// Connection is one socket's share in its account's presence. Its methods never block, and do nothing on nil.
type Connection struct {
	service   *Service
	accountID models.ID
	said      statement
}

// Connect counts a socket until it is closed. An empty status leaves the choice to the account's other sockets.
// When all is well the account is online on return; in an outage the socket goes ahead and its claim is written later.
func (s *Service) Connect(ctx context.Context, accountID models.ID, status Status, activities []Activity) *Connection {
	c := &Connection{service: s, accountID: accountID, said: newStatement(status, activities)}
	s.mu.Lock()
	s.sockets[accountID] = append(s.sockets[accountID], c)
	s.touch(accountID)
	saved := s.saved
	s.mu.Unlock()

	select {
	case <-saved:
	case <-ctx.Done():
	case <-time.After(connectWait):
	}
	return c
}

// Set replaces what the socket says of its account.
func (c *Connection) Set(status Status, activities []Activity) {
	c.alter(func(*Service) { c.said = newStatement(status, activities) })
}

// Close stops counting the socket. It may be called more than once.
func (c *Connection) Close() {
	c.alter(func(s *Service) {
		s.sockets[c.accountID] = slices.DeleteFunc(s.sockets[c.accountID], func(other *Connection) bool {
			return other == c
		})
		if len(s.sockets[c.accountID]) == 0 {
			delete(s.sockets, c.accountID)
		}
	})
}

func (c *Connection) alter(change func(*Service)) {
	if c == nil {
		return
	}
	c.service.mu.Lock()
	defer c.service.mu.Unlock()
	change(c.service)
	c.service.touch(c.accountID)
}

// touch has Run write an account's claim. It needs the lock.
func (s *Service) touch(accountID models.ID) {
	s.unsaved[accountID] = struct{}{}
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// claims returns this node's claims on those of the accounts that hold a socket here.
func (s *Service) claims(accounts []*Presence) (claims []claim) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range accounts {
		if sockets := s.sockets[p.AccountID]; len(sockets) > 0 {
			newest := slices.MaxFunc(sockets, func(a, b *Connection) int {
				return cmp.Compare(a.said.StatedAt, b.said.StatedAt)
			})
			claims = append(claims, claim{AccountID: p.AccountID, LeaseID: s.leaseID, Said: newest.said})
		}
	}
	return claims
}
