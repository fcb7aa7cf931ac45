namespace Bfdn.Planner;

public static class ArrayGrowth
{
    /// <summary>Makes an array at least this long, doubling so that growth costs constant time for each element.</summary>
    public static void Ensure<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, Math.Max(length, 2 * array.Length));
        }
    }

    /// <summary>
    /// The same for an array whose elements are written before they are read. Room that is never touched takes no memory,
    /// so it can grow in larger steps and copy less.
    /// </summary>
    public static void Reserve<T>(ref T[] array, int length)
        where T : unmanaged
    {
        if (array.Length < length)
        {
            T[] larger = GC.AllocateUninitializedArray<T>(Math.Max(length, 4 * array.Length));
            array.CopyTo(larger, 0);
            array = larger;
        }
    }
}
