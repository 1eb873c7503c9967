"""Kernels for visitors: started ahead, handed out, and given back."""

import os
from datetime import UTC, datetime

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from traitlets.config import Config
from voila.tornado.handler import TornadoVoilaHandler

IDLE_SECONDS = 120  # a kernel whose tab vanished without a goodbye is stopped after this long


class Kernels(AsyncMappingKernelManager):
    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        """Count a kernel's idle time from when it leaves the pool.

        Voilà does not call this for pooled kernels. One that has waited for long would otherwise
        be stopped between being handed out and its page connecting.
        """
        kernel = self.get_kernel(kernel_id)
        if not hasattr(kernel, "handed_out"):
            kernel.handed_out = kernel.last_activity = datetime.now(UTC)  # type: ignore[attr-defined]
        await super().cull_kernel_if_idle(kernel_id)


class LivePage(TornadoVoilaHandler):
    async def get(self, path: str | None = None) -> None:
        # Reading the token sets the cookie that a closing tab needs to stop its kernel.
        # Voilà leaves this out for a preheated page.
        _ = self.xsrf_token
        await super().get(path)


def kernel_settings(preheat: int) -> Config:
    config = Config()
    config.VoilaConfiguration.update(
        multi_kernel_manager_class=Kernels, preheat_kernel=preheat > 0, default_pool_size=preheat
    )
    config.MappingKernelManager.update(cull_idle_timeout=IDLE_SECONDS, cull_interval=10)
    # When a class arrives at once, its kernels queue for the processor.
    config.MappingKernelManager.kernel_info_timeout = 300
    config.VoilaExecutor.startup_timeout = 300
    config.VoilaExecutor.iopub_timeout = 300  # an output that comes later is left off the page
    config.VoilaKernelManager.fill_delay = 3  # let the visitor's page load before the next heats
    if os.name == "posix":  # local sockets cannot clash over ports when many kernels start
        config.KernelManager.transport = "ipc"
    return config
