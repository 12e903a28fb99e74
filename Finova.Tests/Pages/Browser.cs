using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

/// <summary>Keeps cookies and sends forms as a browser without script does. Its cookies go wherever <see cref="BaseUrl"/> points.</summary>
public sealed class Browser(Uri baseUrl)
{
    private const int MaxRedirects = 5;
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false });

    public Uri BaseUrl { get; set; } = baseUrl;

    public ConcurrentDictionary<string, string> Cookies { get; private init; } = new();

    /// <summary>Every Set-Cookie header so far.</summary>
    public ConcurrentQueue<string> CookiesSet { get; } = new();

    /// <summary>Who is signed in, and reads the codes that are asked for.</summary>
    public Person Person { get; set; }

    /// <summary>The member of staff who approves what this one asks for.</summary>
    public Browser Colleague { get; set; }

    public Browser Copy() => new(BaseUrl) { Cookies = new(Cookies), Person = Person };

    public Task<Shown> Open(string path) => Follow(path, null);

    /// <summary>Opens a page, which may lag, until it shows this text.</summary>
    public Task<Shown> Await(string path, string text) => Eventually.Passes(() => Open(path).Says(text), seconds: 30);

    /// <summary>Opens a page, and sends the form whose action ends like this.</summary>
    public async Task<Shown> Submit(string path, string action, object typed = null) => await (await Open(path)).Submit(action, typed);

    public Task<Shown> SwitchTo(string mode) => Submit("/profile", "/mode", new { mode });

    /// <summary>Says yes if it is asked to confirm, and follows redirects.</summary>
    public async Task<Shown> Follow(string path, HttpContent form)
    {
        var shown = await Send(path, form);
        if (form is not null && shown.IsAsking)
            shown = await Send(path, shown.Fill(path, shown.WantsCode ? new { sms_code = await Person.Code() } : null));
        for (var hops = 0; shown.Status == 303 && hops < MaxRedirects; hops++)
            shown = await Send(shown.Header("Location"), null);
        return shown;
    }

    /// <summary>One request, which is a post if it has a form.</summary>
    public async Task<Shown> Send(string path, HttpContent form)
    {
        using var request = new HttpRequestMessage(
            form is null ? HttpMethod.Get : HttpMethod.Post, new Uri(BaseUrl, path))
        { Content = form };
        request.Headers.TryAddWithoutValidation("Cookie", string.Join("; ", Cookies.Select(cookie => $"{cookie.Key}={cookie.Value}")));
        using var response = await Http.SendAsync(request);
        foreach (var line in response.Headers.TryGetValues("Set-Cookie", out var lines) ? lines : [])
        {
            CookiesSet.Enqueue(line);
            var pair = line.Split(';')[0].Split('=', 2);
            if (pair[1] == "") Cookies.TryRemove(pair[0], out _);
            else Cookies[pair[0]] = pair[1];
        }
        var headers = response.Headers.Concat(response.Content.Headers)
            .ToDictionary(header => header.Key, header => string.Join(", ", header.Value), StringComparer.OrdinalIgnoreCase);
        return new Shown(this, path, (int)response.StatusCode, headers, await response.Content.ReadAsByteArrayAsync());
    }
}

public sealed record Upload(string Name, byte[] Content);

/// <summary>What a <see cref="Browser"/> was answered.</summary>
public sealed record Shown(Browser Browser, string Path, int Status, IReadOnlyDictionary<string, string> Headers, byte[] Bytes)
{
    public IHtmlDocument Html => field ??= new HtmlParser().ParseDocument(Encoding.UTF8.GetString(Bytes));

    public string Text => Plain(Html.QuerySelector("main") ?? Html.Body);

    public bool IsAsking => Status == 200 && Html.QuerySelector("form.confirm") is not null;

    public bool WantsCode => Html.QuerySelector("form.confirm [name=sms_code]") is not null;

    public string Secret => Html.QuerySelector(".banner.good #secret")?.TextContent;

    /// <summary>The page's table rows, with a bar between cells.</summary>
    public string[] Rows => [.. Html.QuerySelectorAll("tbody tr, tfoot tr").Select(row => string.Join(" | ", row.Children.Select(Plain)))];

    public string Header(string name) => Headers.GetValueOrDefault(name);

    public string Link(string text) => Html.QuerySelectorAll("main a").First(link => link.TextContent.Contains(text)).GetAttribute("href");

    public Shown Says(string text, int status = 200)
    {
        Assert.True(Status == status && Text.Contains(text), $"Expected {status} and '{text}': {this}");
        return this;
    }

    public Shown IsAt(string path)
    {
        Assert.True((Status, Path) == (200, path), $"Expected to be at {path}: {this}");
        return this;
    }

    public IHtmlFormElement Form(string action) => Html.Forms.FirstOrDefault(form => form.GetAttribute("action")?.EndsWith(action) == true)
        ?? throw new Xunit.Sdk.XunitException($"No form goes to {action}: {this}");

    /// <summary>What the form would send if nothing were typed.</summary>
    public ILookup<string, string> Fields(string action) => Form(action).QuerySelectorAll("input, select")
        .Where(one => one is not IHtmlInputElement { Type: "checkbox", IsChecked: false })
        .ToLookup(one => one.GetAttribute("name"), one => one is IHtmlSelectElement select
            ? (select.QuerySelector("option[selected]") ?? select.QuerySelector("option"))?.GetAttribute("value") ?? ""
            : one.GetAttribute("value") ?? "");

    public Task<Shown> Submit(string action, object typed = null) =>
        Browser.Follow(Form(action).GetAttribute("action"), Fill(action, typed));

    /// <summary>The browser abandons the first post, so only the second's answer, and its cookies, arrive.</summary>
    public async Task<Shown> DoubleClick(string action, object typed = null)
    {
        var (path, first, second) = (Form(action).GetAttribute("action"), Fill(action, typed), Fill(action, typed));
        var abandoned = Browser.Copy().Send(path, first);
        await Task.WhenAny(abandoned, Task.Delay(30));
        var shown = await Browser.Send(path, second);
        if (shown.IsAsking) return await shown.DoubleClick(path);
        if (shown.Status == 303) shown = await Browser.Open(shown.Header("Location"));
        Assert.Equal(303, (await abandoned).Status);
        return shown;
    }

    public HttpContent Fill(string action, object typed = null)
    {
        var changes = Members(typed);
        Assert.All(changes.Keys, name =>
            Assert.True(Form(action).QuerySelector($"[name='{name}']") is not null, $"No field {name}: {this}"));
        return Encode(Fields(action), changes);
    }

    /// <summary>A post for a form that the page does not offer, with the tokens of one that it does.</summary>
    public HttpContent Borrow(object typed) => Encode(Fields("/logout"), Members(typed));

    public override string ToString() => $"{Path} answered {Status} {Header("Location")} {Text[..Math.Min(Text.Length, 1000)]}";

    private static string Plain(IElement element) => Regex.Replace(element.TextContent, @"\s+", " ").Trim();

    /// <summary>A dictionary serves for names that a property cannot have.</summary>
    private static Dictionary<string, object> Members(object typed) => typed as Dictionary<string, object>
        ?? (typed ?? new { }).GetType().GetProperties().ToDictionary(member => member.Name, member => member.GetValue(typed));

    private static HttpContent Encode(ILookup<string, string> shown, Dictionary<string, object> typed)
    {
        var fields = shown.Where(one => !typed.ContainsKey(one.Key))
            .SelectMany(one => one.Select(value => KeyValuePair.Create(one.Key, value)))
            .Concat(typed.SelectMany(one => (one.Value is string text ? [text] : one.Value as string[] ?? [])
                .Select(value => KeyValuePair.Create(one.Key, value))));
        if (typed.FirstOrDefault(one => one.Value is Upload) is not (var fileField, Upload file)) return new FormUrlEncodedContent(fields);
        var parts = new MultipartFormDataContent();
        foreach (var (name, value) in fields) parts.Add(new StringContent(value), name);
        parts.Add(new ByteArrayContent(file.Content) { Headers = { ContentType = new("application/pdf") } }, fileField, file.Name);
        return parts;
    }
}

/// <summary>The same on a page still to come, so that a step and its check fit on one line.</summary>
public static class PendingPage
{
    public static async Task<Shown> Says(this Task<Shown> page, string text, int status = 200) => (await page).Says(text, status);

    public static async Task<Shown> IsAt(this Task<Shown> page, string path) => (await page).IsAt(path);

    public static async Task<Shown> Submit(this Task<Shown> page, string action, object typed = null) =>
        await (await page).Submit(action, typed);

    public static async Task<Shown> DoubleClick(this Task<Shown> page, string action, object typed = null) =>
        await (await page).DoubleClick(action, typed);
}
