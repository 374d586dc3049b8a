// Package operations serves what operators and tools ask of a node: health, metrics and the API's description.
package operations

import (
	"encoding/json"
	"net/http"
	"sync"

	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/guildhall-chat/guildhall/internal/core"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

type api struct{ *core.Services }

// Mount registers the routes. The description covers the routes that server has when it is first asked for.
func Mount(server *httpapi.Server, r *httpapi.Router, services *core.Services) {
	a := &api{services}
	httpapi.Handle(r, "GET /healthz", a.health, httpapi.Public, httpapi.Doc("Answer while the process runs."))
	httpapi.Handle(r, "GET /readyz", a.readiness, httpapi.Public, httpapi.Doc("Answer while Postgres and Redis do."))
	httpapi.Raw(r, "GET /metrics", a.metrics(), httpapi.Doc("Get Prometheus metrics. For instance admins."))

	description := sync.OnceValues(func() ([]byte, error) { return json.Marshal(describe(server.Operations())) })
	httpapi.Raw(r, "GET /openapi.json", func(c *httpapi.Call) error {
		encoded, err := description()
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, json.RawMessage(encoded))
	}, httpapi.Public, httpapi.Doc("Get this description."))
}

func (a *api) health(*httpapi.Call, httpapi.None) (dialect.OK, error) { return dialect.Done(nil) }

func (a *api) readiness(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	if down := a.Ready(c); down != "" {
		return dialect.Done(fault.New(fault.Unavailable, down+"_unavailable", "A store does not answer."))
	}
	return dialect.Done(nil)
}

func (a *api) metrics() func(*httpapi.Call) error {
	a.Metrics.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		collectors.NewDBStatsCollector(a.DB.DB, "guildhall"),
	)
	handler := promhttp.HandlerFor(a.Metrics, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError})
	return func(c *httpapi.Call) error {
		if err := c.Actor.RequireAdmin(); err != nil {
			return err
		}
		handler.ServeHTTP(c.Writer, c.Request)
		return nil
	}
}
