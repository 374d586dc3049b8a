package main

import (
	"bytes"
	"context"
	"log/slog"
	"testing"

	"github.com/gorilla/websocket"
	"go.uber.org/goleak"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
)

func TestServeLeavesNoGoroutineBehind(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	settings, err := configs.Load(nil, []string{"GUILDHALL_LISTEN=127.0.0.1:0", "GUILDHALL_DATA_DIR=" + t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var set stage
	err = serve(ctx, settings, slog.New(slog.DiscardHandler), serveOptions{
		prepare: func(n *node, server *httpapi.Server) error { return set.build(ctx, n, server) },
		started: func(n *node) error {
			conn, reply, err := new(websocket.Dialer).Dial(wire.GatewayURL(n.Settings.PublicURL), nil)
			if err != nil {
				return err
			}
			reply.Body.Close()
			defer conn.Close()
			err = conn.WriteMessage(websocket.TextMessage, []byte(`{"op":2,"d":{"intents":1,"token":"`+set.token+`"}}`))
			for frame := []byte(nil); err == nil; _, frame, err = conn.ReadMessage() {
				if bytes.Contains(frame, []byte("GUILD_CREATE")) {
					stop()
				}
			}
			if websocket.IsCloseError(err, 4000) {
				return nil
			}
			return err
		},
	})
	if err != nil {
		t.Fatal(err)
	}
}
