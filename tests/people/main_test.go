package people

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"sync"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

type O = testkit.O

func TestMain(m *testing.M) { testkit.Main(m) }

func picture(t *testing.T) []byte {
	var data bytes.Buffer
	testkit.Must(t, png.Encode(&data, image.NewGray(image.Rect(0, 0, 2, 2))))
	return data.Bytes()
}

func upload(t *testing.T, c *testkit.Client) string {
	return c.Call(201, "POST /media", picture(t), "Content-Type", "image/png").Str("url")
}

// race makes n requests at once and counts their statuses.
func race(t *testing.T, n int, request func(i int) (*testkit.Reply, error)) map[int]int {
	var running sync.WaitGroup
	replies, failures := make([]*testkit.Reply, n), make([]error, n)
	for i := range n {
		running.Go(func() { replies[i], failures[i] = request(i) })
	}
	running.Wait()
	testkit.Must(t, errors.Join(failures...))
	statuses := map[int]int{}
	for _, reply := range replies {
		statuses[reply.Status]++
	}
	return statuses
}
