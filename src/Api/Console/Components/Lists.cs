using Microsoft.AspNetCore.Html;

namespace Workspaces.Api;

/// <summary>Searches on the server. Its children are further controls of the same form.</summary>
public sealed class SearchBoxTagHelper : Component
{
    public string Label { get; set; } = "";

    private protected override HtmlString Render(HtmlString children)
    {
        var query = Http.Request.Query;
        var kept = query.Where(pair => pair.Key is "tab" or "sort").Select(pair => Html($"""<input type="hidden" name="{pair.Key}" value="{pair.Value[0]}">"""));
        return Html($"""
            <form class="search" role="search" action="{Http.Request.Path.ToUriComponent()}">{Join(kept)}<span class="search-field">
            <input type="search" name="q" value="{query["q"].FirstOrDefault()}" placeholder="{Label}" aria-label="{Label}" maxlength="{Limits.EmailLength}">
            <button aria-label="{T("Search")}">{Glyph("search")}</button></span>{children}</form>
            """);
    }
}

public sealed class PagerTagHelper : Component
{
    public string? Next { get; set; }

    /// <summary>The parameter that holds the place, for a page with two lists.</summary>
    public string Cursor { get; set; } = "after";

    private protected override HtmlString Render(HtmlString children)
    {
        var later = Has(Http.Request.Query[Cursor]);
        var first = When(later, $"""<a class="button small" href="{Urls.Here(Http.Request, (Cursor, null))}">{T("First page")}</a>""");
        var next = When(Has(Next), $"""<a class="button small" rel="next" href="{Urls.Here(Http.Request, (Cursor, Cursors.Write(Next, "")))}">{T("Next page")}{Glyph("right")}</a>""");
        return When(later || Has(Next), $"""<div class="pager">{first}{next}</div>""");
    }
}

/// <summary>Says what to do about an empty list. When a search emptied it, it says that instead.</summary>
public sealed class EmptyTagHelper : Component
{
    public string Icon { get; set; } = "";

    public string Heading { get; set; } = "";

    public string? Search { get; set; }

    private protected override HtmlString Render(HtmlString children) => Has(Search)
        ? Html($"""
            <div class="empty">{Glyph("search")}<strong>{T("Nothing matches “{0}”", Search)}</strong>
            <p><a href="{Urls.Here(Http.Request, ("q", null), ("after", null))}">{T("Clear the search")}</a></p></div>
            """)
        : Html($"""<div class="empty">{Glyph(Icon)}<strong>{Heading}</strong><p>{children}</p></div>""");
}

/// <summary>Links that set the parameter "tab".</summary>
public sealed class TabsTagHelper : Component
{
    public string Current { get; set; } = "";

    public IEnumerable<Pick> Options { get; set; } = [];

    private protected override HtmlString Render(HtmlString children) => Html($"""<nav class="tabs" aria-label="{T("Details")}">{Join(Options.Select(Tab))}</nav>""");

    private HtmlString Tab(Pick tab) =>
        Html($"""<a href="{Urls.Here(Http.Request, ("tab", tab.Value), ("more", null))}"{When(tab.Value == Current, $" aria-current=\"true\"")}>{tab.Label}</a>""");
}
