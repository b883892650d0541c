using System.Buffers;
using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>Text in one borrowed array, for the inner loop of printing, where a StringBuilder's checks show.</summary>
internal sealed class CharBuffer(int capacity) : IDisposable
{
    private char[] chars = ArrayPool<char>.Shared.Rent(capacity);
    private int length;

    public ReadOnlySpan<char> Text => chars.AsSpan(0, length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<char> text)
    {
        text.CopyTo(Room(text.Length));
        length += text.Length;
    }

    /// <summary>Appends the digits, without the sign.</summary>
    public void AppendMagnitude(Integer value)
    {
        var room = Room(Magnitudes.MostDigitsPerWord * value.WordCount);
        length += value.WriteMagnitude(room);
    }

    public void Clear() => length = 0;

    public void Dispose()
    {
        ArrayPool<char>.Shared.Return(chars);
        chars = [];
        length = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<char> Room(int wanted)
    {
        if (wanted > chars.Length - length)
        {
            Grow(length + wanted);
        }

        return chars.AsSpan(length);
    }

    private void Grow(int least)
    {
        var larger = ArrayPool<char>.Shared.Rent(Math.Max(least, 2 * length));
        Text.CopyTo(larger);
        ArrayPool<char>.Shared.Return(chars);
        chars = larger;
    }
}
