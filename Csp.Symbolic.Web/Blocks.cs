using System.Text.Json.Serialization;

namespace Csp.Symbolic.Web;

/// <summary>A part of a document, ready for the page. Nothing in it is markup, so a user's text stays text.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(HeadingBlock), "heading")]
[JsonDerivedType(typeof(ParagraphBlock), "paragraph")]
[JsonDerivedType(typeof(ListingBlock), "listing")]
[JsonDerivedType(typeof(TableBlock), "table")]
[JsonDerivedType(typeof(FigureBlock), "figure")]
[JsonDerivedType(typeof(MathBlock), "math")]
internal abstract record Block;

/// <param name="Text">What it says.</param>
/// <param name="Level">0 for the title, 1 for a section, 2 for a part of one.</param>
internal sealed record HeadingBlock(Span[] Text, int Level) : Block;

internal sealed record ParagraphBlock(Span[] Text) : Block;

internal sealed record ListingBlock(string Text) : Block;

internal sealed record TableBlock(Span[] Caption, Span[][] Header, Span[][][] Rows) : Block;

internal sealed record FigureBlock(Span[] Caption, string Svg) : Block;

internal sealed record MathBlock(string Tex) : Block;

/// <summary>A piece of running text, which is one of these three.</summary>
internal sealed record Span(string? Words = null, string? Tex = null, string? Typed = null);
