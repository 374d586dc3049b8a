package chat

import (
	"net/http"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

func (a *api) mediaRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /media", a.uploadMedia, httpapi.Created,
		httpapi.Limit(ratelimit.UploadMedia), httpapi.MaxBody(media.MaxSize),
		httpapi.RawBody(media.Types()...),
		httpapi.Doc("Upload an image, a PDF or plain text as the raw body, with a matching Content-Type."))
	httpapi.Raw(r, "GET|HEAD /media/*key", a.downloadMedia, httpapi.Public, httpapi.Doc("Download an upload."),
		httpapi.Status(http.StatusOK, http.StatusPartialContent, http.StatusNotModified))
}

type uploadedMedia struct {
	Key models.Asset `json:"key"`
	URL string       `json:"url"`
}

func (a *api) uploadMedia(c *httpapi.Call, _ httpapi.None) (uploadedMedia, error) {
	body, err := c.Body()
	if err != nil {
		return uploadedMedia{}, err
	}
	asset, err := a.Media.Upload(c, c.Actor.ID, c.Request.Header.Get("Content-Type"), body)
	return uploadedMedia{Key: asset, URL: asset.URL(a.Settings.PublicURL)}, err
}

func (a *api) downloadMedia(c *httpapi.Call) error {
	// A download may take longer than a call's own context lasts.
	file, err := a.Media.OpenAsset(c.Request.Context(), models.Asset(c.Param("key")))
	if err == nil {
		dialect.Limits(c.Writer.Header(), ratelimit.Usage{})
		file.Serve(c.Writer, c.Request)
	}
	return err
}
