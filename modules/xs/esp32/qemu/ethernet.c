// The OpenCores Ethernet MAC that QEMU adds to the chip, with an address by DHCP. No real chip has it.

#include "xsmc.h"
#include "xsHost.h"

#include <stdio.h>

#include "esp_eth.h"
#include "esp_eth_mac_openeth.h"
#include "esp_event.h"
#include "esp_netif.h"

static void print_address(void *context, esp_event_base_t base, int32_t event, void *data) {
  printf("Ethernet has the address " IPSTR "\n", IP2STR(&((ip_event_got_ip_t *)data)->ip_info.ip));
}

void xs_ethernet_start(xsMachine *the) {
  eth_mac_config_t mac = ETH_MAC_DEFAULT_CONFIG();
  eth_phy_config_t phy = ETH_PHY_DEFAULT_CONFIG();
  phy.phy_addr = 1;
  phy.reset_gpio_num = -1;
  phy.autonego_timeout_ms = 100;
  esp_eth_config_t driver = ETH_DEFAULT_CONFIG(esp_eth_mac_new_openeth(&mac), esp_eth_phy_new_generic(&phy));
  esp_netif_config_t interface = ESP_NETIF_DEFAULT_ETH();
  esp_eth_handle_t ethernet;

  esp_err_t error = esp_netif_init();
  if (!error) error = esp_event_loop_create_default();
  if (!error) error = esp_event_handler_register(IP_EVENT, IP_EVENT_ETH_GOT_IP, print_address, NULL);
  if (!error) error = esp_eth_driver_install(&driver, &ethernet);
  if (!error) error = esp_netif_attach(esp_netif_new(&interface), esp_eth_new_netif_glue(ethernet));
  if (!error) error = esp_eth_start(ethernet);
  if (error) xsUnknownError("the Ethernet driver failed with error 0x%x", error);
}
