using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Csp.Symbolic.Cli;

/// <summary>A warning, an error or a note for standard error, as prose or for a program that runs csp.</summary>
internal sealed class Message
{
    /// <summary>The environment variable that asks for JSON. An option could not cover a bad command line.</summary>
    public const string FormatVariable = "CSP_MESSAGES";

    private readonly string kind;
    private readonly string prefix;
    private readonly string text;
    private readonly ModelException? refusal;

    private Message(string kind, string prefix, string text, ModelException? refusal = null)
    {
        this.kind = kind;
        this.prefix = prefix;
        this.text = text;
        this.refusal = refusal;
    }

    public static Message Warning(string text) => new("warning", "warning: ", text);

    public static Message Note(string text) => new("note", "csp: ", text);

    /// <summary>An error. One that has a place starts with that place, as a compiler's does.</summary>
    public static Message Error(string text, ModelException? refusal) =>
        new("error", refusal?.File is null ? "csp: " : "", text, refusal);

    public string ToProse() => prefix + text;

    /// <summary>One line. Keys may be added, but never renamed or removed.</summary>
    public string ToJson()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        json.WriteString("kind", kind);
        json.WriteString("message", text);
        if (refusal is not null)
        {
            json.WriteString("cause", refusal.Cause);
        }

        if (refusal is { File: { } file, Line: { } line, Column: { } column })
        {
            json.WriteString("file", file);
            json.WriteNumber("line", line);
            json.WriteNumber("column", column);
        }

        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }
}
