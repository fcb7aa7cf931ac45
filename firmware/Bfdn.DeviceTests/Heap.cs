using System;

namespace Bfdn.DeviceTests
{
    internal delegate void Work();

    internal static class Heap
    {
#if NANOFRAMEWORK_1_0
        /// <summary>
        /// The bytes that some work allocates, garbage included, plus a constant. nanoCLR reports free memory only after
        /// collecting, which hides garbage. So this counts how many small objects still fit before the next collection.
        /// </summary>
        public static long Used(Work work)
        {
            long free = nanoFramework.Runtime.Native.GC.Run(false);
            long idle = Room(() => { });
            return (idle - Room(work)) * ((free + (idle / 2)) / idle);
        }

        private static int Room(Work work)
        {
            nanoFramework.Runtime.Native.GC.Run(false);
            WeakReference canary = Canary();
            work();
            int objects = 0;
            for (; canary.IsAlive; objects++)
            {
                _ = new object();
            }

            return objects;
        }

        private static WeakReference Canary() => new WeakReference(new object());
#else
        /// <summary>The bytes that some work allocates.</summary>
        public static long Used(Work work)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            work();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
#endif
    }
}
