package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/gorilla/websocket"
	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
)

// floor is the least that a server on this stack could do for a message: one durable INSERT, then one write of a
// ready-made frame to each socket. It checks nothing, and loses what a socket misses.
type floor struct {
	db        *bun.DB
	frameSize int

	mu      sync.Mutex
	sockets []*websocket.Conn
}

func serveFloor(ctx context.Context, databaseURL, frameSize string) (err error) {
	f := &floor{}
	if f.frameSize, err = strconv.Atoi(frameSize); err != nil {
		return err
	}
	if f.db, err = database.Open(ctx, databaseURL, clients); err != nil {
		return err
	}
	gin.SetMode(gin.ReleaseMode)
	engine := gin.New()
	engine.GET("/discord/gateway", f.accept)
	engine.POST("/api/v10/channels/:channel/messages", f.send)
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "listen=%s\n", listener.Addr())
	server := &http.Server{Handler: engine, ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (f *floor) accept(c *gin.Context) {
	conn, err := new(websocket.Upgrader).Upgrade(c.Writer, c.Request, nil)
	if err != nil {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if conn.WriteMessage(websocket.TextMessage, []byte(`{"t":"GUILD_CREATE"}`)) == nil {
		f.sockets = append(f.sockets, conn)
	}
}

func (f *floor) send(c *gin.Context) {
	body, err := c.GetRawData()
	if err == nil {
		_, err = f.db.ExecContext(context.Background(), "INSERT INTO baseline (content) VALUES (?)", string(body))
	}
	if err != nil {
		c.String(http.StatusInternalServerError, err.Error())
		return
	}
	frame, err := websocket.NewPreparedMessage(websocket.TextMessage,
		append(body, bytes.Repeat([]byte{' '}, max(f.frameSize-len(body), 0))...))
	if err != nil {
		c.String(http.StatusInternalServerError, err.Error())
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.sockets = slices.DeleteFunc(f.sockets, func(conn *websocket.Conn) bool {
		return conn.WritePreparedMessage(frame) != nil
	})
	c.Status(http.StatusOK)
}

func (r *rig) startFloor(frameSize int) (*process, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return r.start(self, "floor", r.postgres.URL, strconv.Itoa(frameSize))
}
