package media

import (
	"bytes"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/media/store"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestUploadsAreSniffedServedAndLimited(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "RATE_LIMITS=on")
	ana, data := s.Person("ana"), picture(t)
	const kind = "Content-Type"
	saved := ana.Call(201, "POST /media", data, kind, "image/png")
	url := saved.Str("url")
	testkit.Equal(t, url, s.URL+"/api/media/"+saved.Str("key"))
	got := download(s, url).Want(200)
	testkit.Equal(t, got.Body, data)
	testkit.Equal(t, download(s, url, "Range", "bytes=1-3").Want(206).Body, []byte("PNG"))
	download(s, url, "If-None-Match", got.Header.Get("ETag")).Want(304)
	download(s, url+"x").Want(404)

	const page = "<html><script>alert(1)</script></html>"
	text := ana.Call(201, "POST /media", page, kind, "text/plain; charset=utf-8").Str("url")
	header := download(s, text).Want(200).Header
	testkit.Equal(t, header.Get(kind), "text/plain; charset=utf-8")
	testkit.Equal(t, header.Get("X-Content-Type-Options"), "nosniff")
	testkit.Equal(t, header.Get("Content-Security-Policy"), "default-src 'none'; sandbox")

	s.Anonymous().Refused(401, "unauthenticated", "POST /media", data, kind, "image/png")
	ana.Refused(415, "unsupported_media_type", "POST /media", page, kind, "text/html")
	ana.Refused(415, "media_type_mismatch", "POST /media", page, kind, "image/png")
	ana.Refused(415, "media_type_mismatch", "POST /media", data, kind, "text/plain")
	ana.Call(201, "POST /media", bytes.Repeat([]byte("a"), 10<<20), kind, "text/plain")
	ana.Refused(413, "too_large", "POST /media", make([]byte, 10<<20+1), kind, "text/plain")
	for range 20 - 7 {
		ana.Call(201, "POST /media", "note", kind, "text/plain")
	}
	ana.Refused(429, "rate_limited", "POST /media", "note", kind, "text/plain")

	for _, bad := range []string{text, url + "x", strings.Replace(url, s.URL, "https://example.com", 1)} {
		ana.Refused(400, "invalid_asset_url", "PATCH /me/profile", O{"systemAvatar": bad})
	}
	ana.Call(200, "PATCH /me/profile", O{"systemAvatar": url})
	hash := ana.Discord.Get("/users/@me").Str("avatar")
	testkit.Equal(t, download(s, "/discord/cdn/avatars/"+ana.ID+"/"+hash+".webp?size=64").Want(200).Body, data)
	testkit.Equal(t, download(s, "/discord/cdn/embed/avatars/5.png").Want(200).Header.Get(kind), "image/png")
	download(s, "/discord/cdn/embed/avatars/6.png").Want(404)
	emoji := ana.Discord.Call(201, "POST "+ana.Guild("Hall").Path+"/emojis", O{"name": "dot", "image": dataURI(data)})
	testkit.Equal(t, download(s, "/discord/cdn/emojis/"+emoji.Str("id")+".gif").Want(200).Body, data)
}

func TestAttachmentsGoWithTheirMessage(t *testing.T) {
	t.Parallel()
	for name, mediaURL := range map[string]func(testing.TB) string{
		"folder": func(testing.TB) string { return "" }, "bucket": testkit.StartBucket,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := testkit.Start(t, "MEDIA_URL="+mediaURL(t))
			files, err := store.Open(s.Setting("MEDIA_URL"), s.DataDir)
			testkit.Must(t, err)
			stored := func() (n int) {
				testkit.Must(t, files.Walk(t.Context(), func(string, int64) error { n++; return nil }))
				return n
			}
			ana := s.Person("ana")
			g, doomed := ana.Guild("Hall"), ana.Guild("Doomed")
			send := func(g *testkit.Guild, name string, data []byte) testkit.JSON {
				form := testkit.Form{Files: []testkit.File{{Name: name, Data: data}}}
				return ana.Discord.Call(200, "POST /channels/"+g.General+"/messages", form)
			}
			kept := send(g, "dot é.png", picture(t)).Like(`{"attachments":[{"width":3,"height":2,"content_type":"image/png"}]}`)
			page := send(g, "page.html", []byte("<html><script>alert(1)</script></html>"))
			send(doomed, "empty", nil)
			header := download(s, page.Str("attachments.0.url")).Want(200).Header
			testkit.Equal(t, header.Get("Content-Type"), "application/octet-stream")
			testkit.Equal(t, header.Get("Content-Disposition"), "attachment; filename=page.html")
			download(s, "/discord/cdn/attachments/"+page.Str("attachments.0.id")+"/wrong/page.html").Want(404)
			testkit.Equal(t, stored(), 3)

			ana.Discord.Call(204, "DELETE /channels/"+g.General+"/messages/"+page.Str("id"), nil)
			download(s, page.Str("attachments.0.url")).Want(404)
			ana.Call(200, "DELETE "+doomed.Path, nil)
			eventually(t, "one file is left", func() bool { return stored() == 1 })
			testkit.Equal(t, download(s, kept.Str("attachments.0.url")).Want(200).Body, picture(t))
			testkit.Equal(t, download(s, kept.Str("attachments.0.url"), "Range", "bytes=1-3").Want(206).Body, []byte("PNG"))
		})
	}
}

func TestStickers(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	socket, all := bot.Identify(testkit.AllIntents), g.Path+"/stickers"
	form := func(data []byte) testkit.Form {
		return testkit.Form{
			Fields: map[string]string{"name": "dot", "tags": "123"}, Files: []testkit.File{{Field: "file", Name: "s", Data: data}},
		}
	}
	bot.Discord.Refused(403, 50013, "POST "+all, form(picture(t)))
	ana.Discord.Refused(400, 50046, "POST "+all, form([]byte("words")))
	id := ana.Discord.Call(201, "POST "+all, form(picture(t))).Like(`{"format_type":1,"user":{"id":%q}}`, ana.ID).Str("id")
	socket.Next("GUILD_STICKERS_UPDATE").Like(`{"stickers":[{"id":%q,"tags":"123"}]}`, id)
	testkit.Equal(t, download(s, "/discord/cdn/stickers/"+id+".png").Want(200).Body, picture(t))
	bot.Discord.Refused(403, 50013, "PATCH "+all+"/"+id, O{"name": "spot"})
	ana.Discord.Call(200, "PATCH "+all+"/"+id, O{"name": "spot"})
	testkit.Equal(t, bot.Discord.Get(all+"/"+id).Like(`{"name":"spot"}`).Has("user"), false)
	bo.Discord.Get("/stickers/" + id).Like(`{"name":"spot"}`)

	message := O{"sticker_ids": []string{id}}
	bot.Discord.Call(200, "POST /channels/"+g.General+"/messages", message).Like(`{"sticker_items":[{"name":"spot"}]}`)
	bo.Discord.Refused(400, 50081, "POST /channels/"+bo.Guild("Other").General+"/messages", message)

	ana.Discord.Call(201, "POST "+all, form([]byte(`{"v":"5.5.2","layers":[]}`)))
	ana.Discord.Call(204, "DELETE "+all+"/"+id, nil)
	ana.Discord.Get(all).Like(`[{"format_type":3}]`)
	ana.Discord.Get(g.Path+"/audit-logs?action_type=92").Like(`{"audit_log_entries":[{"target_id":%q}]}`, id)
	bot.Server.Anonymous().Discord.Get("/sticker-packs").Like(`{"sticker_packs":[]}`)
	bot.Discord.Refused(404, 10061, "GET /sticker-packs/"+id, nil)
}

func TestOnlyPycordGetsDefaultSounds(t *testing.T) {
	const route = "GET /soundboard-default-sounds"
	bot := testkit.Start(t).Person("ana").Agent("Bot").Discord
	bot.Refused(404, 0, route, nil)
	bot.Call(200, route, nil, "User-Agent", "DiscordBot (https://pycord.dev, 2.8.1) Python/3.11 aiohttp/3.14.3").Like(`[]`)
}
