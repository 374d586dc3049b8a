package main

import (
	discordgateway "github.com/guildhall-chat/guildhall/compat/gateway"
	"github.com/guildhall-chat/guildhall/compat/rest"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/native/account"
	"github.com/guildhall-chat/guildhall/native/chat"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/gateway"
	"github.com/guildhall-chat/guildhall/native/messaging"
	"github.com/guildhall-chat/guildhall/native/operations"
	"github.com/guildhall-chat/guildhall/native/social"
	"github.com/guildhall-chat/guildhall/native/web"
)

// routes mounts every door. publicURL is empty unless the operator set one.
func (n *node) routes(publicURL string) (*httpapi.Server, error) {
	server, err := httpapi.NewServer(n.Platform, n.Accounts, publicURL)
	if err != nil {
		return nil, err
	}
	// Discord's door comes first, because it claims some paths under /api that the native one would take.
	discordgateway.Mount(rest.Mount(server, n.Services), n.Services)

	native := dialect.Mount(server)
	account.Mount(native, n.Services)
	chat.Mount(native, n.Services)
	gateway.Mount(native, n.Services, n.events)
	social.Mount(server, n.Services)
	messaging.Mount(server, n.Services)
	web.Mount(server, n.Services)
	operations.Mount(server, native, n.Services)
	return server, nil
}
