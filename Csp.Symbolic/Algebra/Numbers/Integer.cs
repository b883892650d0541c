using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// An unbounded integer that allocates nothing up to 63 bits, where BigInteger allocates past 31, and whose words the
/// kernel can read in place. Long multiplications, divisions and GCDs are left to BigInteger.
/// </summary>
internal readonly struct Integer : IEquatable<Integer>, IComparable<Integer>
{
    private const int ShortWords = 64;

    // The value, or ±2 for the sign of a large one.
    private readonly long small;

    // The magnitude, lowest word first and with no leading zero, present exactly when it needs more than 63 bits.
    private readonly ulong[]? large;

    private Integer(long small, ulong[]? large)
    {
        this.small = small;
        this.large = large;
    }

    public static Integer One => new(1, null);

    public bool IsSmall => large is null;

    /// <summary>The value, if <see cref="IsSmall"/>.</summary>
    public long Small => small;

    public bool IsZero => small == 0;

    public bool IsOne => small == 1;

    public int Sign => Math.Sign(small);

    public BigInteger Big => large is null ? small : ToBig(large, small < 0);

    public Integer Abs => small < 0 ? -this : this;

    /// <summary>The least b with |this| &lt; 2^b.</summary>
    public int Bits => (64 * WordCount) - BitOperations.LeadingZeroCount(Word(WordCount - 1));

    public int WordCount => large?.Length ?? 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Integer(long value) =>
        value == long.MinValue ? new(-2, [1UL << 63]) : new(value, null);

    public static implicit operator Integer(BigInteger value)
    {
        if (value.GetBitLength() < 64)
        {
            return (long)value;
        }

        var words = new ulong[(value.GetBitLength() / 64) + 1];
        BigInteger.Abs(value).TryWriteBytes(MemoryMarshal.AsBytes(words.AsSpan()), out _, isUnsigned: true);
        return FromMagnitude(LittleEndian(words), value.Sign < 0);
    }

    public static Integer operator -(Integer a) => new(unchecked(-a.small), a.large);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator +(Integer a, Integer b)
    {
        var sum = unchecked(a.small + b.small);
        return a.large is null && b.large is null && ((a.small ^ sum) & (b.small ^ sum)) >= 0 ? sum : AddLarge(a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator -(Integer a, Integer b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator *(Integer a, Integer b) =>
        a.large is null && b.large is null && BitOperations.Log2(a.Word(0)) + BitOperations.Log2(b.Word(0)) < 62
            ? new(unchecked(a.small * b.small), null)
            : MultiplyLarge(a, b);

    /// <summary>The quotient, rounded towards zero.</summary>
    public static Integer operator /(Integer a, Integer b)
    {
        if (a.large is null && b.large is null)
        {
            return a.small / b.small;
        }

        if (a.large is null || !b.IsHalfWord)
        {
            return a.Big / b.Big;
        }

        Span<ulong> quotient =
            a.large.Length <= ShortWords ? stackalloc ulong[a.large.Length] : new ulong[a.large.Length];
        Magnitudes.Divide(a.large, (uint)b.Word(0), quotient);
        return FromMagnitude(quotient, a.Sign != b.Sign);
    }

    /// <summary>The remainder, with the sign of <paramref name="a"/>.</summary>
    public static Integer operator %(Integer a, Integer b)
    {
        if (a.large is null)
        {
            return b.large is null ? a.small % b.small : a;
        }

        if (b.IsHalfWord)
        {
            return a.Sign * Magnitudes.Divide(a.large, (uint)b.Word(0), []);
        }

        return a.Big % b.Big;
    }

    public static bool operator ==(Integer a, Integer b) => a.Equals(b);

    public static bool operator !=(Integer a, Integer b) => !a.Equals(b);

    private bool IsHalfWord => large is null && Word(0) <= uint.MaxValue;

    /// <summary>For a value that is known not to be <see cref="long.MinValue"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer FromSmall(long value) => new(value, null);

    public static Integer FromMagnitude(ReadOnlySpan<ulong> words, bool isNegative)
    {
        var length = words.Length;
        while (length > 1 && words[length - 1] == 0)
        {
            length--;
        }

        if (length == 1 && words[0] <= long.MaxValue)
        {
            return new(isNegative ? -(long)words[0] : (long)words[0], null);
        }

        var large = new ulong[length];
        for (var i = 0; i < large.Length; i++)
        {
            large[i] = words[i];
        }

        return new(isNegative ? -2 : 2, large);
    }

    /// <summary>The integer with these words in two's complement, lowest first. They are overwritten.</summary>
    public static Integer FromTwosComplement(Span<ulong> words)
    {
        var isNegative = words[^1] > long.MaxValue;
        var carry = true;
        for (var i = 0; isNegative && i < words.Length; i++)
        {
            words[i] = unchecked(~words[i] + (carry ? 1UL : 0));
            carry &= words[i] == 0;
        }

        return FromMagnitude(words, isNegative);
    }

    public static Integer Gcd(Integer a, Integer b)
    {
        if (a.large is not null && b.large is not null)
        {
            return BigInteger.GreatestCommonDivisor(a.Big, b.Big);
        }

        while (!b.IsZero)
        {
            var remainder = a % b;
            a = b;
            b = remainder;
        }

        return a.Abs;
    }

    public static Integer Lcm(Integer a, Integer b) => a == b ? a : a / Gcd(a, b) * b;

    /// <summary>One word of the magnitude, counted from the lowest. Those past the last are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Word(int index)
    {
        if (large is not null)
        {
            return index < large.Length ? large[index] : 0;
        }

        // The absolute value, without a branch on the sign.
        var signBits = small >> 63;
        return index == 0 ? unchecked((ulong)((small ^ signBits) - signBits)) : 0;
    }

    /// <summary>The 64 bits of the magnitude that start at this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong BitsFrom(int first) => (Word(first >> 6) >> first) | (Word((first >> 6) + 1) << 1 << ~first);

    public Integer Pow(int exponent) => BigInteger.Pow(Big, exponent);

    /// <summary>The residue in [0, modulus).</summary>
    public long Mod(long modulus)
    {
        var remainder = (this % modulus).small;
        return remainder < 0 ? remainder + modulus : remainder;
    }

    public bool Equals(Integer other) =>
        small == other.small
        && (large is null || other.large is null ? large == other.large : Magnitudes.Compare(large, other.large) == 0);

    public override bool Equals(object? obj) => obj is Integer other && Equals(other);

    public override int GetHashCode() => large?[0].GetHashCode() ?? small.GetHashCode();

    public int CompareTo(Integer other) =>
        large is null && other.large is null ? small.CompareTo(other.small) : (this - other).Sign;

    /// <summary>Writes the digits, without the sign, and counts them. There must be room for twenty a word.</summary>
    public int WriteMagnitude(Span<char> digits)
    {
        int count;
        if (large is null)
        {
            Word(0).TryFormat(digits, out count, provider: CultureInfo.InvariantCulture);
            return count;
        }

        if (large.Length > ShortWords)
        {
            Abs.Big.TryFormat(digits, out count, provider: CultureInfo.InvariantCulture);
            return count;
        }

        Span<ulong> words = stackalloc ulong[large.Length];
        large.CopyTo(words);
        var room = digits[..(Magnitudes.MostDigitsPerWord * large.Length)];
        var written = room[Magnitudes.WriteDigits(words, room)..];
        written.CopyTo(digits);
        return written.Length;
    }

    public override string ToString()
    {
        var digits = new char[Magnitudes.MostDigitsPerWord * WordCount];
        return string.Concat(small < 0 ? "-" : "", digits.AsSpan(0, WriteMagnitude(digits)));
    }

    private static BigInteger ToBig(ulong[] words, bool isNegative)
    {
        var magnitude = new BigInteger(MemoryMarshal.AsBytes(LittleEndian(words).AsSpan()), isUnsigned: true);
        return isNegative ? -magnitude : magnitude;
    }

    private static ulong[] LittleEndian(ulong[] words) =>
        BitConverter.IsLittleEndian ? words : Array.ConvertAll(words, BinaryPrimitives.ReverseEndianness);

    private static Integer AddLarge(Integer a, Integer b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        ReadOnlySpan<ulong> x = a.large is null ? [a.Word(0)] : a.large.AsSpan();
        ReadOnlySpan<ulong> y = b.large is null ? [b.Word(0)] : b.large.AsSpan();
        var aIsLarger = Magnitudes.Compare(x, y) >= 0;
        var length = Math.Max(x.Length, y.Length) + 1;
        Span<ulong> sum = length <= ShortWords ? stackalloc ulong[length] : new ulong[length];
        Magnitudes.Add(aIsLarger ? x : y, aIsLarger ? y : x, subtract: (a.small ^ b.small) < 0, sum);
        return FromMagnitude(sum, (aIsLarger ? a : b).small < 0);
    }

    private static Integer MultiplyLarge(Integer a, Integer b)
    {
        if (a.small is 1 or -1)
        {
            return a.IsOne ? b : -b;
        }

        if (b.small is 1 or -1)
        {
            return b.IsOne ? a : -a;
        }

        ReadOnlySpan<ulong> x = a.large is null ? [a.Word(0)] : a.large.AsSpan();
        ReadOnlySpan<ulong> y = b.large is null ? [b.Word(0)] : b.large.AsSpan();
        if (Math.Min(x.Length, y.Length) > ShortWords)
        {
            return a.Big * b.Big;
        }

        var length = x.Length + y.Length;
        Span<ulong> product = length <= ShortWords ? stackalloc ulong[length] : new ulong[length];
        Magnitudes.Multiply(x.Length <= y.Length ? x : y, x.Length <= y.Length ? y : x, product);
        return FromMagnitude(product, (a.small ^ b.small) < 0);
    }
}
