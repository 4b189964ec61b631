using Microsoft.AspNetCore.Html;

namespace Workspaces.Api;

/// <summary>Shows the dialog of a handler. The browser does that itself, without the script.</summary>
public sealed class OpenerTagHelper : HandlerComponent
{
    public string? Look { get; set; }

    public string? Icon { get; set; }

    private protected override HtmlString Render(HtmlString children) => UnlessRefused(Look, Html($"{Glyph(Icon)}{children}"), Html(
        $"""<button type="button" class="button {Look}" command="show-modal" commandfor="dialog-{Key}" aria-haspopup="dialog">{Glyph(Icon)}{children}</button>"""));
}

/// <summary>A form that is one button.</summary>
public sealed class ActTagHelper : HandlerComponent
{
    /// <summary>Names the item for a screen reader, where many buttons have one text.</summary>
    public string? About { get; set; }

    /// <summary>What will happen, which the script has the visitor confirm first.</summary>
    public string? Ask { get; set; }

    public string? Look { get; set; }

    private protected override HtmlString Render(HtmlString children)
    {
        var text = Html($"""{children}{When(Has(About), $"""<span class="unseen"> {About}</span>""")}""");
        return UnlessRefused(Look, text, Form(Html($"""<button class="button {Look}">{text}</button>"""), Html($" class=\"act\"{When(Has(Ask), $" data-ask=\"{Ask}\"")}")));
    }
}

/// <summary>Copies the value of a field. The script shows it.</summary>
public sealed class CopyTagHelper : Component
{
    public string From { get; set; } = "";

    private protected override HtmlString Render(HtmlString children) => Html(
        $"""<button type="button" class="button scripted" data-copy="{From}" data-done="{T("Copied")}">{Glyph("copy")}<span aria-live="polite">{T("Copy")}</span></button>""");
}
