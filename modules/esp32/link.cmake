# ESP-IDF has no hook for a panic, so the linker sends its handler through guard.c. manifest.json names this file.
idf_build_set_property(LINK_OPTIONS "-Wl,--wrap=esp_panic_handler" APPEND)
# See natives.c.
idf_build_set_property(LINK_OPTIONS "-Wl,--wrap=nvs_flash_init" APPEND)
