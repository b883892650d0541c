using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// A sum of products by merging: each term of a left operand, times its right operand, is a stream that is
/// already in order.
/// </summary>
internal static class MergedProducts
{
    public static Polynomial Sum(List<ProductTerm> products, int[] degrees)
    {
        var packing = Packing.For(degrees);
        var words = packing.Words;
        var streams = new List<Stream>();
        var longest = 0;
        foreach (var (left, right) in products)
        {
            var leftMonomials = left.MonomialsIn(packing);
            var rightMonomials = right.MonomialsIn(packing);
            longest = Math.Max(longest, right.Count);
            for (var term = 0; term < left.Count; term++)
            {
                streams.Add(new(leftMonomials, term * words, left.Coefficients[term], rightMonomials, right));
            }
        }

        var heap = new MonomialHeap(streams.Count, words);
        for (var i = 0; i < streams.Count; i++)
        {
            streams[i].WriteHead(heap.Head(i));
            heap.Push(i);
        }

        var result = new PolynomialBuilder(packing, streams.Count == 1 ? longest : longest + (longest / 2));
        var current = new ulong[words];
        while (!heap.IsEmpty)
        {
            Packing.Copy(heap.Head(heap.Top), current);
            Integer total = default;
            do
            {
                var stream = streams[heap.Top];
                total += stream.Take();
                if (stream.IsSpent)
                {
                    heap.Pop();
                }
                else
                {
                    stream.WriteHead(heap.Head(heap.Top));
                    heap.Sink();
                }
            } while (!heap.IsEmpty && Packing.Compare(heap.Head(heap.Top), current) == 0);
            result.Add(current, total);
        }

        return result.Build();
    }

    private sealed class Stream(
        ulong[] leftMonomials,
        int leftOffset,
        Integer multiplier,
        ulong[] rightMonomials,
        Polynomial right
    )
    {
        private readonly Coefficients coefficients = right.Coefficients;
        private readonly int count = right.Count;
        private int position;

        public bool IsSpent => position == count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void WriteHead(Span<ulong> head) =>
            Packing.Add(leftMonomials.AsSpan(leftOffset), rightMonomials.AsSpan(position * head.Length), head);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Integer Take()
        {
            var coefficient = coefficients[position];
            position++;
            return multiplier * coefficient;
        }
    }
}
